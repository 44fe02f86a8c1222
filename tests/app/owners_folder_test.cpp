#include "dsp/core/statistics.hpp"
#include "measurement/files/audio_file.hpp"
#include "measurement/files/text_file.hpp"
#include "measurement/filters/filter_set.hpp"
#include "support/judge.hpp"
#include "support/linux_only.hpp"
#include "support/production_line.hpp"
#include "support/programs.hpp"
#include "support/testing.hpp"

#include <fstream>
#include <random>

namespace ambilab::test::owners_folder_test {
namespace {

using testing::HasSubstr;

class OwnersFolder : public testing::Test {
protected:
    /// Noise from each capsule, then silence for the delay.
    void record(Hertz rate) {
        std::mt19937 random(1);
        dsp::Signal noise = dsp::silence(rate, 4, 24000);
        for (dsp::Samples& channel : noise.channels)
            for (double& sample : std::span(channel).first(16000))
                sample = std::uniform_real_distribution(-0.05, 0.05)(random);
        std::filesystem::remove(scratch / "in.wav");
        lab::writeAudio(scratch / "in.wav", noise);
    }

    /// Pure Data plays in.wav through the JSFX. A slider is set as a share of its range.
    dsp::Signal throughJsfx(Hertz rate, double mounting, double output) {
        std::ofstream(scratch / "issued-patch.pd") << fmt::format(
            "#N canvas 0 0 400 400 10;\n#X obj 0 0 readsf~ 4;\n#X obj 0 0 jsusfx~ "
            "out/reaper/ambilab-7.jsfx;\n#X obj 0 0 writesf~ 4;\n"
            "#X obj 0 0 loadbang;\n#X msg 0 0 \\; fx slider 1 {} \\; fx slider 2 {} \\; in open in.wav \\; "
            "out open -bytes 4 pd.wav \\; in start \\; out start \\; pd dsp 1;\n"
            "#X obj 0 0 r in;\n#X obj 0 0 r fx;\n#X obj 0 0 r out;\n#X msg 0 0 \\; out stop;\n#X obj 0 0 "
            "delay 300;\n#X msg 0 0 \\; pd quit;\n"
            "#X connect 3 0 4 0;\n#X connect 5 0 0 0;\n#X connect 6 0 1 0;\n#X connect 7 0 2 0;\n#X connect "
            "0 4 8 0;\n#X connect 0 4 9 0;\n#X connect 9 0 10 0;\n"
            "#X connect 0 0 1 0;\n#X connect 0 1 1 1;\n#X connect 0 2 1 2;\n#X connect 0 3 1 3;\n"
            "#X connect 1 0 2 0;\n#X connect 1 1 2 1;\n#X connect 1 2 2 2;\n#X connect 1 3 2 3;\n",
            mounting, output);
        const Outcome outcome =
            shell(scratch / "", fmt::format("rm -f pd.wav; timeout 100 pd -nogui -nosound -nomidi -nrt -r "
                                            "{:g} -path /usr/lib/pd/extra/jsusfx~ -open issued-patch.pd",
                                            rate.value));
        EXPECT_EQ(outcome.status, 0) << outcome.err;
        return lab::readAudio(scratch / "pd.wav");
    }

    Scratch scratch;
};

TEST_F(OwnersFolder, HoldsBothSetsAndAJsfxThatPlaysWhatConvertWrites) {
    needsLinux("Pure Data");
    measureFirstUnit(scratch / "unit", quickRecipe(), "7");
    succeed({"issue", scratch / "unit", "-o", scratch / "out"});
    const dsp::FilterMatrix forRecording = lab::readFilterSet(scratch / "out/filters").matrix;
    EXPECT_LE(durationOf(forRecording.delay(), forRecording.rate()), milliseconds(11));
    EXPECT_EQ(lab::readFilterSet(scratch / "out/filters-measurement").matrix.taps(), 512U);
    EXPECT_THAT(lab::readText(scratch / "out/README.txt"), HasSubstr("Track 2: FRD"));
    EXPECT_THAT(lab::readText(scratch / "out/reaper/ambilab-7.RTrackTemplate"), HasSubstr("ambilab-7.jsfx"));

    for (const auto& [rate, mounting, format, delay] : {std::tuple{Hertz{48000}, "upright", "ambix", 1536},
                                                        {Hertz{96000}, "end-fire-mark-up", "fuma", 3072}}) {
        record(rate);
        succeed({"convert", scratch / "in.wav", "--filters", scratch / "out", "--mounting", mounting,
                 "--format", format, "-o", scratch / "own.wav"});
        const bool isUsual = rate == Hertz{48000};
        const dsp::Signal played = throughJsfx(rate, isUsual ? 0 : 1, isUsual ? 0 : 0.5);
        EXPECT_LT(reported("JSFX against convert, dB",
                           difference(excerpt(played, delay, 20000),
                                      excerpt(lab::readAudio(scratch / "own.wav"), 0, 20000))
                               .value),
                  -80);
    }
    record(Hertz{32000});
    EXPECT_EQ(dsp::peakOf(dsp::summedPower(throughJsfx(Hertz{32000}, 0, 0))), 0);
}

} // namespace
} // namespace ambilab::test::owners_folder_test
