#include "dsp/core/statistics.hpp"
#include "measurement/calibration/settings.hpp"
#include "measurement/catalogue/sessions.hpp"
#include "measurement/files/audio_file.hpp"
#include "measurement/files/text_file.hpp"
#include "support/programs.hpp"
#include "support/synthetic_rig.hpp"
#include "support/testing.hpp"

namespace ambilab::test::command_line_test {
namespace {

using lab::readAudio;
using lab::writeAudio;

class CommandLine : public testing::Test {
protected:
    Outcome import(const SyntheticRig& rig) {
        rig.writeTo(scratch / "takes");
        return cli({"import", scratch / "takes/takes.csv", "--sweep", scratch / "takes/sweep.wav",
                    "--reference-channel", "5", "--distance", "1.8", "--serial", "<b>\"=1\"", "-o",
                    scratch / "session"});
    }

    /// Expects exit status 1 with these words, and nothing new on disk.
    void expectFailure(const std::vector<std::string>& arguments, const std::vector<std::string>& words) {
        const std::vector<std::string> before = scratch.contents();
        const Outcome outcome = cli(arguments);
        EXPECT_EQ(outcome.status, 1) << outcome.err;
        for (const std::string& word : words)
            EXPECT_THAT(outcome.err, HasSubstr(word));
        EXPECT_EQ(scratch.contents(), before);
    }

    /// A set that passes input n to output n, with a modelling delay of 100 frames.
    Place identityFilters() {
        lab::FilterSet set{dsp::FilterMatrix(Hertz{48000}, 4, 4, 256, 100), dsp::tetrahedron()};
        for (std::size_t c = 0; c < 4; ++c)
            set.matrix.filter(c, c)[100] = 1;
        lab::writeFilterSet(scratch / "identity", set);
        return scratch / "identity";
    }

    /// Channel n holds 0.1·(n + 1) in its first and last frame.
    Place clicks(const std::string& name, std::size_t channels = 4, Hertz rate = Hertz{48000}) {
        dsp::Signal signal = dsp::silence(rate, channels, 20011);
        for (std::size_t c = 0; c < channels; ++c)
            signal.channels[c].front() = signal.channels[c].back() = 0.1 * real(c + 1);
        writeAudio(scratch / name, signal);
        return scratch / name;
    }

    void expectClicks(const Path& file, const std::vector<double>& heights) {
        const dsp::Signal signal = readAudio(scratch / file);
        ASSERT_EQ(signal.frames(), 20011U);
        ASSERT_EQ(signal.channels.size(), heights.size());
        for (std::size_t c = 0; c < heights.size(); ++c) {
            EXPECT_NEAR(signal.channels[c].front(), heights[c], 1e-6);
            EXPECT_NEAR(signal.channels[c].back(), heights[c], 1e-6);
        }
    }

    Scratch scratch;
};

TEST_F(CommandLine, WrongUsageGivesStatusTwo) {
    for (const std::vector<std::string>& arguments :
         std::vector<std::vector<std::string>>{{},
                                               {"unheard-of"},
                                               {"sweep"},
                                               {"sweep", "--seconds", "long", "-o", "x"},
                                               {"sweep", "--bits", "8", "-o", "x"},
                                               {"calibrate", "s", "--method", "guess", "-o", "x"},
                                               {"import", "t", "--reference-channel", "0", "-o", "x"}})
        EXPECT_EQ(cli(arguments).status, 2) << testing::PrintToString(arguments);
    EXPECT_EQ(cli({"--help"}).status, 0);
}

TEST_F(CommandLine, SweepAndDeconvolveMakeARoundTrip) {
    ASSERT_EQ(cli({"sweep", "--rate", "44100", "--seconds", "1", "--from", "50", "--to", "20000",
                   "--amplitude", "0.25", "-o", scratch / "s.wav"})
                  .status,
              0);
    const dsp::Signal sweep = readAudio(scratch / "s.wav");
    EXPECT_EQ(sweep.rate, Hertz{44100});
    EXPECT_NEAR(dsp::peakOf(sweep.channels[0]), 0.25, 1e-6);
    writeAudio(scratch / "r.wav", excerpt(sweep, -321, sweep.frames()));
    ASSERT_EQ(
        cli({"deconvolve", scratch / "r.wav", "--sweep", scratch / "s.wav", "-o", scratch / "ir.wav"}).status,
        0);
    EXPECT_NEAR(readAudio(scratch / "ir.wav").channels[0][321], 1, 0.001);

    expectFailure({"deconvolve", clicks("48k.wav"), "--sweep", scratch / "s.wav", "-o", scratch / "x.wav"},
                  {"48k.wav", "48000", "44100"});
    expectFailure({"deconvolve", scratch / "r.wav", "--sweep", scratch / "s.wav", "-o", scratch / "r.wav"},
                  {"would overwrite"});
    expectFailure({"sweep", "--rate", "32000", "--to", "21000", "-o", scratch / "x.wav"},
                  {"half the sample rate"});
    expectFailure({"sweep", "-o", scratch / "nowhere/x.wav"}, {"x.wav", "no folder"});
}

TEST_F(CommandLine, ImportAndCalibrateKeepTakesSettingsAndWhatWasIssued) {
    SyntheticRig rig(1);
    rig.addUsualTakes();
    ASSERT_EQ(import(rig).status, 0);
    std::filesystem::remove_all(scratch / "takes");
    const Outcome outcome = cli(
        {"calibrate", scratch / "session", "--taps", "1024", "--eq", "diffuse", "-o", scratch / "filters"});
    ASSERT_EQ(outcome.status, 0) << outcome.err;
    EXPECT_THAT(outcome.out, HasSubstr("leave-one-out"));
    const lab::FilterSet set = lab::readFilterSet(scratch / "filters");
    EXPECT_EQ(set.matrix.taps(), 1024U);
    EXPECT_EQ(set.origin.serial, "<b>\"=1\"");
    EXPECT_EQ(lab::calibrationSettings(lab::readSession(scratch / "session")).design.equalisation,
              lab::Equalisation::diffuse);

    ASSERT_EQ(cli({"calibrate", scratch / "session", "-o", scratch / "filters"}).status, 0);
    EXPECT_EQ(lab::readFilterSet(scratch / "filters").matrix.taps(), 1024U);
    ASSERT_EQ(cli({"calibrate", scratch / "session", "--default-settings", "-o", scratch / "filters"}).status,
              0);
    EXPECT_EQ(lab::readFilterSet(scratch / "filters").matrix.taps(),
              lab::tapsAt(lab::defaultDesignAt(Hertz{48000}), Hertz{48000}));
    EXPECT_EQ(lab::readFilterSet(scratch / "session/issued/001-filters").matrix.packed().channels,
              set.matrix.packed().channels);
    expectFailure({"calibrate", scratch / "session", "--taps", "3", "-o", scratch / "x"}, {"taps"});
    expectFailure({"calibrate", scratch / "session", "--order", "2", "-o", scratch / "x"}, {"order 2"});
}

TEST_F(CommandLine, ErrorsMustBeRepairedOrAccepted) {
    SyntheticRig rig(2);
    rig.addUsualTakes();
    rig.addDirection(dsp::left, dsp::back);
    ASSERT_EQ(import(rig).status, 0);
    const Outcome check = cli({"check", scratch / "session", "--json"});
    EXPECT_EQ(check.status, 1);
    EXPECT_THAT(check.out, AllOf(HasSubstr(R"("code": "wrong-direction")"),
                                 HasSubstr(R"("severity": "error")"), HasSubstr(R"("take": "take15.wav")")));
    expectFailure({"calibrate", scratch / "session", "-o", scratch / "filters"},
                  {"take15.wav", "wrong-direction"});

    std::filesystem::copy(scratch / "session", scratch / "copy", std::filesystem::copy_options::recursive);
    ASSERT_EQ(
        cli({"calibrate", scratch / "session", "--accept", "wrong-direction", "-o", scratch / "filters"})
            .status,
        0);
    EXPECT_TRUE(lab::readFilterSet(scratch / "filters").origin.findings.at(0).accepted);
    ASSERT_EQ(cli({"calibrate", scratch / "copy", "--repair", "-o", scratch / "filters"}).status, 0);
    EXPECT_EQ(cli({"check", scratch / "copy"}).status, 0);
}

TEST_F(CommandLine, ImportNamesTheFileAndTheCause) {
    const auto failsWith = [&](const std::string& second, const std::vector<std::string>& words) {
        lab::writeText(scratch / "t.csv", "file,step,capsule,azimuth,elevation\ngood.wav,direction,,0,0\n" +
                                              second + ",direction,,90,0\n");
        expectFailure({"import", scratch / "t.csv", "-o", scratch / "session"}, words);
    };
    clicks("good.wav");
    clicks("stereo.wav", 2);
    clicks("slow.wav", 4, Hertz{44100});
    lab::writeText(scratch / "text.wav", "no sound");
    failsWith("stereo.wav", {"stereo.wav", "2 channels, too few"});
    failsWith("text.wav", {"text.wav", "Cannot be read"});
    failsWith("absent.wav", {"absent.wav", "no such file"});
}

TEST_F(CommandLine, ConvertKeepsLengthAndTimeInBothConventions) {
    const Place filters = identityFilters();
    ASSERT_EQ(cli({"convert", clicks("a.wav"), "--filters", filters, "-o", scratch / "ambix.wav"}).status, 0);
    expectClicks("ambix.wav", {0.1, 0.2, 0.3, 0.4});
    ASSERT_EQ(cli({"convert", scratch / "a.wav", "--filters", filters, "--format", "fuma", "--bits", "24",
                   "-o", scratch / "fuma.wav"})
                  .status,
              0);
    expectClicks("fuma.wav", {0.1 / std::sqrt(2), 0.4, 0.2, 0.3});
    ASSERT_EQ(cli({"convert", scratch / "a.wav", "--filters", filters, "--gains", "20,0,0,0", "-o",
                   scratch / "gain.wav"})
                  .status,
              0);
    expectClicks("gain.wav", {0.01, 0.2, 0.3, 0.4});
}

TEST_F(CommandLine, ConvertJoinsFilesAndGoesOnAfterAFailure) {
    const std::string joined = clicks("a.wav", 1).string() + "|" + clicks("b.wav", 3).string();
    const Outcome outcome = cli({"convert", clicks("bad.wav", 2), joined, clicks("c.wav"), "--filters",
                                 identityFilters(), "-o", scratch / "out"});
    EXPECT_EQ(outcome.status, 1);
    EXPECT_THAT(outcome.err, HasSubstr("bad.wav: It has 2 channels"));
    EXPECT_FALSE(exists(scratch / "out/bad.wav"));
    expectClicks("out/a.wav", {0.1, 0.1, 0.2, 0.3});
    expectClicks("out/c.wav", {0.1, 0.2, 0.3, 0.4});
}

TEST_F(CommandLine, ConvertTakesAPackedMatrixThatIsNotSquare) {
    writeAudio(scratch / "sum.wav", {Hertz{48000}, {{1, 0, 0, 2, 0, 0}}});
    ASSERT_EQ(cli({"convert", clicks("a.wav", 2), "--filters", scratch / "sum.wav", "--inputs", "2", "-o",
                   scratch / "b.wav"})
                  .status,
              0);
    expectClicks("b.wav", {0.5});
}

TEST_F(CommandLine, ConvertRefusesUnequalRatesAndItsOwnInput) {
    const Place filters = identityFilters();
    expectFailure(
        {"convert", clicks("slow.wav", 4, Hertz{44100}), "--filters", filters, "-o", scratch / "x.wav"},
        {"slow.wav", "44100", "48000"});
    expectFailure({"convert", clicks("a.wav"), "--filters", filters, "-o", scratch / "a.wav"},
                  {"would overwrite"});
    expectFailure({"convert", scratch / "a.wav", "--filters", scratch / "none", "-o", scratch / "x.wav"},
                  {"none"});
}

} // namespace
} // namespace ambilab::test::command_line_test
