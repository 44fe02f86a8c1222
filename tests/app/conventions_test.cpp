#include "dsp/filter/convolver.hpp"
#include "measurement/core/b_format.hpp"
#include "measurement/files/audio_file.hpp"
#include "measurement/files/text_file.hpp"
#include "support/judge.hpp"
#include "support/programs.hpp"
#include "support/testing.hpp"

namespace ambilab::test::conventions_test {

namespace {

class Conventions : public testing::Test {
protected:
    [[nodiscard]] Outcome here(const std::string& line) const { return shell(scratch / "", line); }

    Scratch scratch;
    dsp::Signal ambix = whiteNoise(4, 2000, 1);
    dsp::Signal fuma{ambix.rate,
                     {ambix.channels[0], ambix.channels[3], ambix.channels[1], ambix.channels[2]}};

    Conventions() {
        for (double& sample : fuma.channels[0])
            sample /= std::sqrt(2.0);
        lab::writeAudio(scratch / "ambix.wav", ambix);
        lab::writeAudio(scratch / "fuma.wav", fuma);
    }

    /// Its tools exit with 1 when they succeed, so only their files tell.
    [[nodiscard]] dsp::Signal asLibambixReads(const std::string& file) const {
        std::ignore = here("rm -f part*; ambix-deinterleave -p part " + file);
        std::vector<Path> parts;
        for (const char digit : std::string("0123"))
            parts.push_back(scratch / fmt::format("partambi00{}.wav", digit));
        return lab::readAudio(parts);
    }

    /// Runs a line that ends in the arguments of a conversion, and gives how far that is from `ambix`.
    double errorOf(const std::string& line) {
        const Outcome outcome = here("rm -f o.wav; " + line + " -o o.wav");
        EXPECT_EQ(outcome.err, "") << line;
        return difference(lab::readAudio(scratch / "o.wav"), ambix).value;
    }

    void writeWithHistory(const std::string& name, const dsp::Signal& sound, const std::string& history) {
        lab::writeAudio(scratch / name, sound, lab::SampleFormat::float32,
                        {lab::BroadcastInfo{.codingHistory = history}});
    }
};

TEST_F(Conventions, EveryMarkOfFuMaIsHeededHoweverTheFilesAreGiven) {
    EXPECT_LT(errorOf("cp fuma.wav OLD.AMB; ambilab-cli convert OLD.AMB"), -120);
    for (std::size_t c = 0; c < 4; ++c)
        lab::writeAudio(scratch / fmt::format("take_{}.wav", "wxyz"[c]), selectChannels(fuma, std::array{c}));
    EXPECT_LT(errorOf("ambilab-cli convert 'take_w.wav|take_x.wav|take_y.wav|take_z.wav'"), -120);

    std::string list;
    for (const int c : {2, 0, 3, 1})
        list += fmt::format("<TRACK><NAME>{}</NAME><INTERLEAVE_INDEX>{}</INTERLEAVE_INDEX></TRACK>",
                            "WXYZ"[c], c + 1);
    lab::writeAudio(scratch / "listed.wav", fuma, lab::SampleFormat::float32,
                    {.ixml = "<BWFXML>" + list + "</BWFXML>"});
    EXPECT_LT(errorOf("ambilab-cli convert listed.wav"), -120);
}

TEST_F(Conventions, WhatIsWrittenAsFuMaOrN3dNeverPassesForAmbix) {
    ASSERT_EQ(here("ambilab-cli decode ambix.wav --from ambix --layout cube -o wanted.wav").status, 0);
    for (const std::string format : {"fuma", "n3d"}) {
        const std::string writer = "ambilab-cli convert ambix.wav --from ambix --format " + format + " -o ";
        for (const std::string name : {"b.wav", "b.caf", "b.flac"})
            EXPECT_LT(errorOf(fmt::format("{0}{1}; ambilab-cli convert {1}", writer, name)), -110)
                << format << name;
        EXPECT_EQ(here(writer + "- | ambilab-cli decode - --layout cube -o got.wav").err, "");
        EXPECT_LT(
            difference(lab::readAudio(scratch / "got.wav"), lab::readAudio(scratch / "wanted.wav")).value,
            -110);

        EXPECT_LT(difference(asLibambixReads("b.caf"), ambix).value, -70) << format;
    }
}

TEST_F(Conventions, LibambixsExtendedFileIsReadByItsMatrix) {
    std::ignore = here("ambix-interleave -X FuMa -o extended.caf fuma.wav");
    ambix = asLibambixReads("extended.caf");
    ASSERT_GT(difference(ambix, fuma).value, -10);
    EXPECT_LT(errorOf("ambilab-cli convert extended.caf"), -70);
    EXPECT_LT(errorOf("ambilab-cli convert extended.caf --from ambix"), -70);
}

TEST_F(Conventions, EveryCommandSaysWhatItAssumedOrOverruled) {
    lab::writeText(scratch / "tracks.csv", "file,channel,response\nambix.wav,1,fuma.wav\n");
    for (const std::string line :
         {"binaural fuma.wav --method stereo -o 1.wav", "decode fuma.wav --layout square -o 2.wav",
          "room fuma.wav", "encode tracks.csv -o 3.wav"})
        EXPECT_THAT(here("ambilab-cli " + line).err,
                    AllOf(HasSubstr("fuma.wav: Nothing"), HasSubstr("AmbiX"), HasSubstr("[assumed-format]")))
            << line;
    EXPECT_THAT(here("cp fuma.wav f.amb; ambilab-cli convert f.amb --from n3d -o 4.wav").err,
                HasSubstr("[other-format]"));
}

TEST_F(Conventions, TracksNamedWXYZInAnyOrderAreNoCapsules) {
    succeed({"design", "-o", scratch / "theory"});
    writeWithHistory("odd.wav", ambix, "zTRK1=X\r\nzTRK2=Y\r\nzTRK3=Z\r\nzTRK4=W\r\n");
    EXPECT_THAT(
        cli({"convert", scratch / "odd.wav", "--filters", scratch / "theory", "-o", scratch / "1.wav"}).err,
        HasSubstr("B-format already"));
    EXPECT_THAT(here("ambilab-cli decode odd.wav --layout square -o 2.wav").err,
                HasSubstr("order matches no convention"));
    EXPECT_THAT(here("ambilab-cli convert ambix.wav --filters theory/filters.wav -o 3.wav").err,
                HasSubstr("[kept-delay]"));
}

TEST_F(Conventions, TheRecordersNoteOfItsPositionTurnsCapsulesButNotBFormat) {
    succeed({"design", "-o", scratch / "theory"});
    ASSERT_EQ(
        here("ambilab-cli convert ambix.wav --filters theory --mounting upside-down -o wanted.wav").status,
        0);
    writeWithHistory("hung.wav", ambix, "Rec Mode=Ambisonics A\r\nMic Position=Upside Down\r\n");
    EXPECT_THAT(here("ambilab-cli convert hung.wav --filters theory -o got.wav").err,
                HasSubstr("[mic-position]"));
    EXPECT_EQ(lab::readAudio(scratch / "got.wav").channels, lab::readAudio(scratch / "wanted.wav").channels);
    EXPECT_THAT(here("ambilab-cli convert hung.wav --filters theory --mounting upright -o 1.wav").err,
                HasSubstr("but it is read as: Upright"));

    writeWithHistory("lying.wav", ambix, "Rec Mode=Ambisonics A\r\nMic Position=Endfire\r\n");
    EXPECT_THAT(here("ambilab-cli convert lying.wav --filters theory -o 2.wav").err,
                HasSubstr("Choose the mounting"));
    EXPECT_EQ(here("ambilab-cli convert lying.wav --filters theory --mounting end-fire-mark-up -o 3.wav").err,
              "");
    writeWithHistory("turned.wav", ambix, "Rec Mode=AmbiX\r\nMic Position=Upside Down\r\n");
    EXPECT_LT(errorOf("ambilab-cli convert turned.wav"), -120);
}

} // namespace

} // namespace ambilab::test::conventions_test
