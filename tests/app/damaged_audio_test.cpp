#include "measurement/files/audio_chunks.hpp"
#include "measurement/files/audio_file.hpp"
#include "measurement/files/text_file.hpp"
#include "support/judge.hpp"
#include "support/linux_only.hpp"
#include "support/programs.hpp"
#include "support/testing.hpp"

namespace ambilab::test::damaged_audio_test {

namespace {

class DamagedAudio : public testing::Test {
protected:
    [[nodiscard]] Outcome here(const std::string& line) const { return shell(scratch / "", line); }

    Scratch scratch;
    dsp::Signal sound = whiteNoise(4, 30000, 1);

    DamagedAudio() { lab::writeAudio(scratch / "a.wav", sound, lab::SampleFormat::pcm24); }

    /// Runs a line that ends in the arguments of a conversion, and expects all of the sound back.
    Outcome convertsWhole(const std::string& line) {
        Outcome outcome = here("rm -f o.wav; " + line + " --from ambix -o o.wav");
        EXPECT_EQ(outcome.status, 0) << line << outcome.err;
        if (outcome.status == 0) {
            const dsp::Signal got = lab::readAudio(scratch / "o.wav");
            EXPECT_EQ(got.frames(), sound.frames()) << line;
            EXPECT_LT(difference(excerpt(got, 0, sound.frames()), sound).value, -70) << line;
        }
        return outcome;
    }

    /// As FFmpeg writes it with these options.
    std::string inContainer(const std::string& options) {
        EXPECT_EQ(here("ffmpeg -v error -y -i a.wav " + options + " other").status, 0);
        return lab::readBytes(scratch / "other");
    }
};

TEST_F(DamagedAudio, AudioBeyondWhatTheHeaderStatesIsRecoveredWithAWarning) {
    struct Container {
        const char* options;
        const char* mark; ///< The size stands `offset` bytes after it.
        std::size_t offset;
        std::size_t width;
        bool bigEndian;
        std::size_t extra;
    };
    for (const Container& kind : {Container{"-c:a pcm_s24le -f wav", "data", 4, 4, false, 0},
                                  {"-c:a pcm_f32le -rf64 always -f wav", "ds64", 16, 8, false, 0},
                                  {"-f w64", "data", 16, 8, false, 24},
                                  {"-c:a pcm_s24be -f aiff", "SSND", 4, 4, true, 8},
                                  {"-f caf", "data", 4, 8, true, 4}})
        for (const std::size_t stated : {0U, 48000U}) {
            std::string bytes = inContainer(kind.options);
            bytes.replace(bytes.find(kind.mark) + kind.offset, kind.width,
                          lab::asBytes(stated + kind.extra, kind.width, kind.bigEndian));
            lab::writeText(scratch / "stale", bytes);
            EXPECT_THAT(convertsWhole("ambilab-cli convert stale").err,
                        AllOf(HasSubstr("stale: Its header states"), HasSubstr("[unfinished-file]")))
                << kind.options << stated;
        }
}

TEST_F(DamagedAudio, TagsAndPaddingAfterTheAudioAreNoAudio) {
    for (const std::string& trailer :
         {std::string("LIST\4\0\0\0INFO", 12), "ID3" + std::string(200, 'x'), std::string(4000, '\0')}) {
        lab::writeText(scratch / "tagged.wav", lab::readBytes(scratch / "a.wav") + trailer);
        EXPECT_EQ(convertsWhole("ambilab-cli convert tagged.wav").err, "");
    }
}

TEST_F(DamagedAudio, AFileShorterThanItsHeaderIsRefusedInEveryContainer) {
    for (const char* options : {"-f wav", "-rf64 always -f wav", "-f w64", "-f aiff", "-f caf", "-f flac"}) {
        lab::writeText(scratch / "cut", inContainer(options).substr(0, 150000));
        const Outcome outcome = here("ambilab-cli convert cut --from ambix -o o.wav");
        EXPECT_EQ(outcome.status, 1) << options;
        EXPECT_THAT(outcome.err, AllOf(HasSubstr("cut: "), HasSubstr("cut short"))) << options;
    }
}

TEST_F(DamagedAudio, WhatWasWrittenIntoAPipeIsReadFromItAndFromAFile) {
    for (const std::string options : {"-f wav", "-rf64 always -f wav", "-f flac"}) {
        const std::string writer = "ffmpeg -v fatal -i a.wav " + options + " - | ";
        EXPECT_EQ(convertsWhole(writer + "ambilab-cli convert -").err, "");
        convertsWhole(writer + "cat > piped; ambilab-cli convert piped");
    }
    convertsWhole("ambilab-cli convert - < a.wav");
}

TEST_F(DamagedAudio, AStreamOfUnknownLengthNamesNoLoudspeakers) {
    convertsWhole("ffmpeg -v error -i a.wav -f wav - | ambilab-cli convert -");
    EXPECT_EQ(here("ffprobe -v error -show_entries stream=channel_layout -of csv=p=0 o.wav").out,
              "unknown\n");
}

TEST_F(DamagedAudio, AFlacFileThatAFullDiskCutsIsAFailure) {
    needsLinux("limit on the size of a file");
    ASSERT_EQ(here("ambilab-cli sweep --seconds 0.5 --tail 0 --bits 24 -o whole.flac").status, 0);
    const Outcome outcome =
        here(fmt::format("ulimit -f {}; ambilab-cli sweep --seconds 0.5 --tail 0 --bits 24 -o cut.flac",
                         file_size(scratch / "whole.flac") / 512 - 1));
    EXPECT_THAT(outcome.err, HasSubstr("cut.flac: Cannot be written: File too large"));
    EXPECT_THAT(scratch.contents(), ElementsAre("a.wav", "whole.flac"));
}

} // namespace

} // namespace ambilab::test::damaged_audio_test
