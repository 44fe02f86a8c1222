#include "dsp/core/progress.hpp"
#include "dsp/signal/resampling.hpp"
#include "dsp/signal/signal.hpp"
#include "dsp/signal/sweep.hpp"
#include "measurement/files/audio_file.hpp"
#include "measurement/files/audio_tags.hpp"
#include "measurement/files/audio_writer.hpp"
#include "measurement/files/text_file.hpp"
#include "measurement/filters/convert.hpp"
#include "support/judge.hpp"
#include "support/mishaps.hpp"
#include "support/places.hpp"
#include "support/programs.hpp"
#include "support/spoilt_audio.hpp"
#include "support/testing.hpp"

#include <cmath>
#include <fmt/format.h>
#include <string>
#include <vector>

namespace ambilab::test::convert_test {
namespace {

class Convert : public testing::Test {
protected:
    Convert() {
        lab::writeAudio(scratch / "in.wav", input);
        succeed({"design", "--method", "gerzon", "-o", scratch / "filters"});
    }

    /// What `convert` makes of one frame of B-format.
    std::vector<double> frameThrough(const std::vector<double>& frame, std::vector<std::string> options) {
        dsp::Signal signal{input.rate, {}};
        for (const double sample : frame)
            signal.channels.push_back({sample});
        lab::writeAudio(scratch / "frame.wav", signal);
        options.insert(options.begin(), {"convert", scratch / "frame.wav", "-o", scratch / "turned.wav"});
        succeed(options);
        const std::vector<float> result = dsp::interleaved(lab::readAudio(scratch / "turned.wav"));
        return {result.begin(), result.end()};
    }

    static auto near(const std::vector<double>& values) {
        return testing::Pointwise(testing::DoubleNear(1e-6), values);
    }

    Scratch scratch;
    dsp::Signal input = whiteNoise(4, 50000);
};

TEST_F(Convert, ConventionsMountingsAndTurns) {
    // W, Y, Z, X.
    const std::vector frame{0.5, 0.2, 0.3, 0.1};
    const auto held = [&](const char* mounting) {
        return frameThrough(frame, {"--from", "ambix", "--mounting", mounting});
    };
    EXPECT_THAT(held("upside-down"), near({0.5, -0.2, -0.3, 0.1}));
    EXPECT_THAT(held("end-fire-mark-down"), near({0.5, 0.2, -0.1, 0.3}));
    EXPECT_THAT(held("end-fire-mark-up"), near({0.5, -0.2, 0.1, 0.3}));
    EXPECT_THAT(frameThrough(frame, {"--from", "ambix", "--yaw", "90"}), near({0.5, 0.1, 0.3, -0.2}));
    const double root3 = std::sqrt(3.0);
    EXPECT_THAT(frameThrough({0.5, 0.1, 0.2, 0.3}, {"--from", "fuma", "--format", "n3d"}),
                near({0.5 * std::sqrt(2), 0.2 * root3, 0.3 * root3, 0.1 * root3}));
    EXPECT_THAT(frameThrough({0, 0, 0, 0, 0.1, 0.2, 0.3, 0.4, 0.5}, {"--from", "ambix", "--format", "fuma"}),
                near({0, 0, 0, 0, 0.3, 0.8 / root3, 0.4 / root3, 1 / root3, 0.2 / root3}));
}

TEST_F(Convert, TheConventionThatAFileIsMarkedWithIsObeyed) {
    const auto feedsOf = [&](const std::string& format) {
        succeed({"convert", scratch / "in.wav", "--filters", scratch / "filters", "--format", format, "-o",
                 scratch / "b.wav"});
        EXPECT_EQ(succeed({"decode", scratch / "b.wav", "--layout", "cube", "-o", scratch / "feeds.wav"}).err,
                  "");
        return lab::readAudio(scratch / "feeds.wav");
    };
    const dsp::Signal fromAmbix = feedsOf("ambix");
    for (const char* format : {"n3d", "fuma"})
        EXPECT_LT(difference(feedsOf(format), fromAmbix).value, -120) << format;
    EXPECT_THAT(succeed({"convert", scratch / "b.wav", "--from", "ambix", "-o", scratch / "c.wav"}).err,
                HasSubstr("marked as FuMa"));

    lab::writeAudio(scratch / "a.wav", input, lab::SampleFormat::float32,
                    lab::withTracks({}, {"FLU", "FRD", "BLD", "BRU"}, "Ambisonics A"));
    EXPECT_THAT(succeed({"decode", scratch / "a.wav", "--layout", "cube", "-o", scratch / "feeds.wav"}).err,
                HasSubstr("marked as A-format"));
    EXPECT_THAT(cli({"convert", scratch / "b.wav", "--from", "fuma", "-o", scratch / "c.mp3"}).err,
                HasSubstr("is not written"));
}

TEST_F(Convert, EveryContainerInAndOut) {
    lab::writeAudio(scratch / "in.wav", input, lab::SampleFormat::pcm24);
    succeed({"convert", scratch / "in.wav", "--filters", scratch / "filters", "--format", "fuma", "-o",
             scratch / "own.wav"});
    const dsp::Signal own = lab::readAudio(scratch / "own.wav");
    for (const char* made : {"pcm_s24le x.w64", "pcm_s24be x.aiff", "pcm_s24le x.caf", "flac x.flac",
                             "pcm_s24le -rf64 always x.wav", "pcm_f64le x.wav", "pcm_s32le x.wav"}) {
        ASSERT_EQ(
            shell(scratch / "", fmt::format("rm -f x.* && ffmpeg -v error -i in.wav -c:a {} && ambilab-cli "
                                            "convert x.* --filters filters --format fuma -o out.wav",
                                            made))
                .status,
            0)
            << made;
        EXPECT_EQ(lab::readAudio(scratch / "out.wav").channels, own.channels) << made;
    }
    for (const char* name : {"out.amb", "out.caf", "out.flac"}) {
        succeed({"convert", scratch / "in.wav", "--filters", scratch / "filters", "--format", "fuma", "-o",
                 scratch / name});
        EXPECT_LT(difference(lab::readAudio(scratch / name), own).value, -120) << name;
    }
    EXPECT_THAT(lab::readBytes(scratch / "out.amb"),
                HasSubstr(std::string("\x03\0\0\0\x21\x07\xd3\x11\x86\x44\xc8\xc1\xca\0\0\0", 16)));
    EXPECT_THAT(cli({"convert", scratch / "in.wav", "--filters", scratch / "filters", "--format", "ambix",
                     "-o", scratch / "no.amb"})
                    .err,
                HasSubstr("holds FuMa"));
}

TEST_F(Convert, APipeGivesWhatAFileDoes) {
    succeed({"convert", scratch / "in.wav", "--filters", scratch / "filters", "-o", scratch / "own.wav"});
    const Outcome piped =
        shell(scratch / "", "ffmpeg -v error -i in.wav -c:a pcm_f32le -f wav - | ambilab-cli convert - "
                            "--filters filters -o - | ffmpeg -v error -i - -c:a pcm_f32le out.wav && cat "
                            "in.wav | ambilab-cli convert - --filters filters -o file.wav");
    ASSERT_EQ(piped.status, 0) << piped.err;
    for (const char* name : {"out.wav", "file.wav"})
        EXPECT_EQ(lab::readAudio(scratch / name).channels, lab::readAudio(scratch / "own.wav").channels);
}

TEST_F(Convert, TimeCodeStaysAndTrackNamesArePutRight) {
    const lab::AudioTags tags{
        lab::BroadcastInfo{.description = "zTAKE=7\r\nzTRK1=FLU\r\nzTRK2=FRD\r\nzTRK3=BLD\r\nzTRK4=BRU\r\n",
                           .timeReference = 5'000'000'123,
                           .codingHistory = "Rec Mode=Ambisonics A\r\n"},
        "<BWFXML><SCENE>Café</SCENE><TRACK_LIST><TRACK><NAME>FLU</NAME></TRACK></TRACK_LIST></BWFXML>"};
    lab::writeAudio(scratch / "in.wav", input, lab::SampleFormat::pcm24, tags);
    EXPECT_EQ(
        succeed({"convert", scratch / "in.wav", "--filters", scratch / "filters", "-o", scratch / "b.wav"})
            .err,
        "");
    EXPECT_THAT(run("ffprobe", {"-hide_banner", scratch / "b.wav"}).err,
                AllOf(HasSubstr("5000000123"), HasSubstr("zTAKE=7"), HasSubstr("zTRK2=Y"),
                      HasSubstr("Rec Mode=AmbiX")));
    EXPECT_THAT(lab::readBytes(scratch / "b.wav").substr(0, 3000),
                AllOf(HasSubstr("<SCENE>Café</SCENE>"),
                      HasSubstr("<INTERLEAVE_INDEX>4</INTERLEAVE_INDEX><NAME>X</NAME>"),
                      testing::Not(HasSubstr("FLU"))));
    EXPECT_EQ(
        cli({"convert", scratch / "b.wav", "--filters", scratch / "filters", "-o", scratch / "twice.caf"})
            .status,
        1);
    EXPECT_THAT(succeed({"convert", scratch / "b.wav", "--filters", scratch / "filters", "--channels", "1-4",
                         "-o", scratch / "twice.caf"})
                    .err,
                HasSubstr("[tags-lost]"));
}

TEST_F(Convert, TheCapsulesAreFoundAmongMonoFilesAndOtherTracks) {
    const auto converted = [&](const std::string& recording, std::vector<std::string> options) {
        options.insert(options.begin(),
                       {"convert", recording, "--filters", scratch / "filters", "-o", scratch / "out.wav"});
        succeed(options);
        return lab::readAudio(scratch / "out.wav");
    };
    const dsp::Signal plain = converted(scratch / "in.wav", {});
    std::string joined;
    for (const auto& [name, capsule] :
         {std::pair{"BLD", 2}, {"Mix", 0}, {"BRU", 3}, {"lfu", 0}, {"FRD", 1}}) {
        const Path file = scratch / fmt::format("take_{}.wav", name);
        lab::writeAudio(file, {input.rate, {input.channels[capsule]}});
        joined += (joined.empty() ? "" : "|") + file.string();
    }
    EXPECT_LT(difference(converted(joined, {}), plain).value, -120);
    EXPECT_LT(difference(converted(joined, {"--channels", "2,5,1,3", "--gains", "30,30,30,30"}), plain).value,
              -120);
}

TEST_F(Convert, UnequalRatesAreRefusedOrResampledOnRequest) {
    const dsp::Signal tone{Hertz{96000}, std::vector(4, dsp::makeSweep({.band = {Hertz{500}, Hertz{15000}},
                                                                        .duration = Seconds{0.3},
                                                                        .amplitude = 0.2},
                                                                       Hertz{96000})
                                                            .channels[0])};
    lab::writeAudio(scratch / "fast.wav", tone);
    EXPECT_THAT(
        cli({"convert", scratch / "fast.wav", "--filters", scratch / "filters", "-o", scratch / "b.wav"}).err,
        AllOf(HasSubstr("96000"), HasSubstr("--resample")));
    succeed({"convert", scratch / "fast.wav", "--filters", scratch / "filters", "--resample", "-o",
             scratch / "b.wav"});
    lab::writeAudio(scratch / "slow.wav", dsp::resampled(tone, Hertz{48000}));
    succeed({"convert", scratch / "slow.wav", "--filters", scratch / "filters", "-o", scratch / "own.wav"});
    EXPECT_LT(difference(dsp::resampled(lab::readAudio(scratch / "b.wav"), Hertz{48000}),
                         lab::readAudio(scratch / "own.wav"))
                  .value,
              -60);
}

TEST_F(Convert, AFailureOrCancellingLeavesNoFileAndTheQueueGoesOn) {
    writeWithNan(scratch / "bad.wav", input, 2, 45000);
    const Outcome outcome = cli({"convert", scratch / "bad.wav", scratch / "in.wav", "--filters",
                                 scratch / "filters", "-o", scratch / "out"});
    EXPECT_EQ(outcome.status, 1);
    EXPECT_THAT(outcome.err,
                HasSubstr("bad.wav: Channel 3 holds a sample that is NaN or infinite, at frame 45000"));
    EXPECT_THROW(lab::convert({{scratch / "in.wav"}, scratch / "out/stopped.wav"}, {{scratch / "filters"}},
                              [](double done) {
                                  if (done > 0.5)
                                      throw Cancelled{};
                              }),
                 Cancelled);
    {
        const FullDisk full(300000);
        EXPECT_THAT(refusal([&] {
                        lab::convert({{scratch / "in.wav"}, scratch / "out/full.wav"},
                                     {{scratch / "filters"}}, [](double) {});
                    }),
                    HasSubstr("full.wav: Cannot be written"));
    }
    EXPECT_EQ(shell(scratch / "out", "ls -A").out, "in.wav\n");
}

TEST_F(Convert, ATaggedMatrixNeedNotBeSquare) {
    succeed({"design", "--mic", "ring5", "--order", "2", "-o", scratch / "ring"});
    EXPECT_EQ(lab::readFilterMatrix(scratch / "ring/filters.wav").inputs(), 5U);
}

} // namespace
} // namespace ambilab::test::convert_test
