#include "dsp/core/statistics.hpp"
#include "dsp/filter/convolver.hpp"
#include "dsp/listening/binaural.hpp"
#include "dsp/signal/fft.hpp"
#include "measurement/calibration/job.hpp"
#include "measurement/calibration/procedure.hpp"
#include "measurement/files/audio_file.hpp"
#include "measurement/files/sofa_file.hpp"
#include "measurement/files/text_file.hpp"
#include "measurement/listening/audition.hpp"
#include "measurement/listening/head_tracker.hpp"
#include "measurement/listening/headphones.hpp"
#include "measurement/session/session.hpp"
#include "support/allocations.hpp"
#include "support/desktop.hpp"
#include "support/jack_chamber.hpp"
#include "support/judge.hpp"
#include "support/places.hpp"
#include "support/programs.hpp"
#include "support/pseudo_terminal.hpp"
#include "support/testing.hpp"
#include "support/whole_session.hpp"

#include <QHostAddress>
#include <QUdpSocket>
#include <QtEndian>
#include <algorithm>
#include <chrono>
#include <fstream>
#include <numeric>
#include <thread>

namespace ambilab::test::listening_test {
namespace {

namespace {
constexpr Hertz rate{48000};
constexpr std::size_t block = dsp::Renderer::blockFrames;

const dsp::FilterMatrix& kemar() {
    static const dsp::FilterMatrix filters = lab::headphoneFilters({}, 1, rate);
    return filters;
}

dsp::Signal planeWave(const dsp::Signal& mono, dsp::Direction from) {
    const dsp::Vector v = from.unitVector();
    return dsp::filtered(mono, dsp::gainMatrix(rate, 4, std::array{1.0, v.y, v.z, v.x}));
}

dsp::Signal rendered(dsp::Renderer& renderer, const dsp::Signal& ambix) {
    const std::vector<float> input = dsp::interleaved(ambix);
    dsp::Signal ears{rate, {{}, {}}};
    std::array<float, 2 * block> output{};
    for (std::size_t at = 0; at + 4 * block <= input.size(); at += 4 * block) {
        renderer.process(std::span(input).subspan(at, 4 * block), output);
        for (std::size_t n = 0; n < output.size(); ++n)
            ears.channels[n % 2].push_back(output[n]);
    }
    return ears;
}

double thirdOctaveLevel(const dsp::Samples& response, double centre) {
    const dsp::Spectrum spectrum = dsp::fft(response, 16384);
    double sum = 0;
    for (std::size_t bin = 1; bin < spectrum.size(); ++bin)
        if (std::abs(std::log2(real(bin) * rate.value / 16384 / centre)) < 1.0 / 6)
            sum += std::norm(spectrum[bin]);
    return 10 * std::log10(sum);
}

double meanEarLevelError(const lab::HeadphoneSettings& settings, int order) {
    const dsp::Head head = dsp::resampled(lab::readHead(lab::defaultHeadFile()), rate);
    const dsp::FilterMatrix filters = lab::headphoneFilters(settings, order, rate);
    std::vector<double> errors;
    for (std::size_t d = 0; d < head.directions.size(); ++d) {
        if (std::abs(head.directions[d].elevation.value) > 0.1)
            continue;
        const std::vector<double> gains = dsp::harmonics(head.directions[d], order);
        for (std::size_t ear = 0; ear < 2; ++ear) {
            dsp::Samples heard(filters.taps());
            for (std::size_t h = 0; h < gains.size(); ++h)
                for (std::size_t tap = 0; tap < heard.size(); ++tap)
                    heard[tap] += gains[h] * filters.filter(ear, h)[tap];
            for (int band = -6; band <= 11; ++band) {
                const double centre = 1000 * std::exp2(band / 3.0);
                errors.push_back(std::abs(thirdOctaveLevel(heard, centre) -
                                          thirdOctaveLevel(head.ears[ear].channels[d], centre)));
            }
        }
    }
    return std::accumulate(errors.begin(), errors.end(), 0.0) / real(errors.size());
}

TEST(Binaural, EarLevelsFollowTheKemar) {
    const double first = reported("KEMAR ear levels, first order (dB)", meanEarLevelError({}, 1));
    EXPECT_LE(first, 2.3);
    EXPECT_LT(reported("KEMAR ear levels, fourth order (dB)", meanEarLevelError({}, 4)), first);
    EXPECT_LE(reported("KEMAR ear levels, virtual square (dB)",
                       meanEarLevelError(
                           {.method = lab::EarMethod::speakers, .layout = lab::VirtualLayout::square}, 1)),
              3.1);
}

TEST(Binaural, TheLiveRendererEqualsDirectConvolution) {
    const dsp::Signal ambix = whiteNoise(4, 20 * block);
    dsp::Renderer renderer(dsp::passThrough(rate, 4, 4), kemar());
    const dsp::Signal ears = rendered(renderer, ambix);
    for (const std::size_t frame : {0U, 127U, 128U, 1000U, 2559U})
        EXPECT_NEAR(ears.channels[1][frame], directConvolution(ambix, kemar(), 1, frame), 1e-5);
}

TEST(Binaural, ANewPoseIsHeardInTheNextBlockAndGlides) {
    const dsp::Signal steady = planeWave({rate, {dsp::Samples(40 * block, 1)}}, dsp::front);
    dsp::Renderer renderer(dsp::passThrough(rate, 4, 4), dsp::passThrough(rate, 2, 4));
    rendered(renderer, steady);
    renderer.setHead(dsp::Rotation::of({.yaw = Degrees{90}}));
    const dsp::Samples y = rendered(renderer, steady).channels[1];
    EXPECT_LT(y[block - 1], -0.1);
    EXPECT_NEAR(y.back(), -1, 1e-3);
    for (std::size_t n = 1; n < y.size(); ++n)
        ASSERT_LT(std::abs(y[n] - y[n - 1]), 0.005);
}

TEST(Binaural, ABrokenOrForeignSofaFileIsRefusedByName) {
    const Scratch scratch;
    lab::writeAudio(scratch / "in.wav", whiteNoise(4, 1000));
    std::filesystem::copy_file(canonical(lab::defaultHeadFile()), scratch / "cut.sofa");
    std::filesystem::resize_file(scratch / "cut.sofa", 300'000);
    lab::writeText(scratch / "text.sofa", "no SOFA");
    lab::Session session = lab::newCalibration();
    session.sweep.duration = Seconds{0.5};
    measureWhole(scratch / "session", session);
    succeed({"responses", scratch / "session", "-o", scratch / "array.sofa"});
    for (const std::string name : {"cut.sofa", "text.sofa", "array.sofa"}) {
        const Outcome outcome =
            cli({"binaural", scratch / "in.wav", "--hrtf", scratch / name, "-o", scratch / "out.wav"});
        EXPECT_EQ(outcome.status, 1);
        EXPECT_THAT(outcome.err, HasSubstr(name));
        EXPECT_FALSE(exists(scratch / "out.wav"));
    }
}

TEST(Playback, TheCallbackAllocatesNothing) {
    const lab::Demonstration scene = lab::makeDemonstration(rate);
    lab::PlaybackEngine engine({"", "", rate, {0, 1}, {0, 1, 2, 3}}, scene.alternatives[0].toAmbix, kemar());
    engine.playing = engine.recording = true;
    engine.volume = 1;
    const std::vector<float> input = dsp::interleaved(whiteNoise(4, block));
    std::vector<float> output(2 * block);
    for (int round = 0; round < 40; ++round) {
        engine.renderer.setEncoder(scene.alternatives[round % 2].toAmbix);
        engine.renderer.setDecoder(kemar());
        engine.renderer.setHead(dsp::Rotation::of({.yaw = Degrees{3.0 * round}}));
        const std::size_t before = allocationsOnThisThread();
        engine.process(input, output, false);
        ASSERT_EQ(allocationsOnThisThread(), before);
    }
    EXPECT_GT(std::ranges::max(output), 0.01);
}

TEST(Playback, TwoDevicesGiveTheSoundOfOneOnlyLater) {
    const dsp::FilterMatrix identity =
        dsp::gainMatrix(rate, 4, std::array<double, 16>{1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1});
    const std::vector<float> input = dsp::interleaved(whiteNoise(4, block));
    const auto settledOutput = [&](const std::string& player) {
        lab::PlaybackEngine engine({"", "microphone", rate, {0, 1}, {3, 2, 1, 0}, player, std::nullopt},
                                   identity, kemar());
        engine.playing = engine.recording = true;
        engine.volume = 1;
        std::vector<float> output(2 * block);
        const std::size_t before = allocationsOnThisThread();
        for (int round = 0; round < 200; ++round) {
            if (!player.empty())
                engine.process(input, {}, false);
            engine.process(std::span(input).first(player.empty() ? input.size() : 0), output, false);
        }
        EXPECT_EQ(allocationsOnThisThread(), before);
        EXPECT_EQ(engine.recorded.filled(), 200 * input.size());
        EXPECT_EQ(engine.dropouts, 0U);
        return output;
    };
    const std::vector<float> wanted = settledOutput("");
    EXPECT_GT(std::ranges::max(wanted), 0.01);
    // The input repeats with each block, so a delay by whole blocks changes only the rounding.
    EXPECT_THAT(settledOutput("headphones"), testing::Pointwise(testing::FloatNear(1e-5F), wanted));
}

TEST(Playback, AlternativesAreEquallyLoudAndSwitchWithoutAClick) {
    const lab::Demonstration scene = lab::makeDemonstration(rate);
    dsp::Samples tone(60 * block);
    for (std::size_t n = 0; n < tone.size(); ++n)
        tone[n] = std::sin(2 * pi * 1000 * real(n) / rate.value);
    const dsp::Signal capsules{rate, {tone, tone, tone, tone}};
    dsp::Renderer renderer(scene.alternatives[0].toAmbix, dsp::passThrough(rate, 2, 4));
    dsp::Samples w = rendered(renderer, capsules).channels[0];
    const double calibrated = dsp::peakOf(std::span(w).last(1000));
    renderer.setEncoder(scene.alternatives[1].toAmbix);
    std::ranges::copy(rendered(renderer, capsules).channels[0], std::back_inserter(w));
    EXPECT_NEAR(20 * std::log10(dsp::peakOf(std::span(w).last(1000)) / calibrated), 0, 1);
    for (std::size_t n = 2000; n < w.size(); ++n)
        ASSERT_LT(std::abs(w[n] - 2 * w[n - 1] + w[n - 2]), 0.03 * calibrated) << n;
}

TEST(Playback, JackGetsTheSamplesOfTheOfflineRenderingAndTheLiveInputIsRecorded) {
    const Scratch scratch;
    dsp::Signal ambix = whiteNoise(4, 24000);
    for (dsp::Samples& channel : ambix.channels) {
        std::ranges::transform(channel, channel.begin(), [](double sample) { return sample / 8; });
        // The player fades in.
        channel.insert(channel.begin(), 12000, 0);
    }
    lab::writeAudio(scratch / "in.wav", ambix);
    succeed({"binaural", scratch / "in.wav", "-o", scratch / "ears.wav"});
    const dsp::Samples left = lab::readAudio(scratch / "ears.wav").channels[0];

    JackChamber chamber;
    // The chamber has one input, which gets the left ear.
    const dsp::FilterMatrix toLeft = dsp::chained(kemar(), dsp::passThrough(rate, 1, 2));
    lab::DeviceRequest request{JackChamber::hostApi, JackChamber::device, rate, {0}, {}};
    {
        lab::Player player(request, lab::programmeOf({scratch / "in.wav"}), dsp::passThrough(rate, 4, 4),
                           toLeft);
        player.setVolume({});
        player.play(true);
        ASSERT_TRUE(comesTrue([&] { return !player.status().playing; }));
        const std::size_t sofar = chamber.heard().size();
        ASSERT_TRUE(comesTrue([&] { return chamber.heard().size() > sofar + 8192; }));
    }
    const dsp::Samples heard = chamber.heard();
    const auto start =
        heard.begin() + static_cast<std::ptrdiff_t>(dsp::indexOfMaximum(heard) - dsp::indexOfMaximum(left));
    EXPECT_LT(reported("JACK against offline rendering (dB)",
                       difference({rate, {{start, start + std::ssize(left)}}}, {rate, {left}}).value),
              -110);

    request.inputs = {0, 1, 2, 3};
    lab::Player live(request, {}, dsp::passThrough(rate, 4, 4), toLeft);
    live.startRecording(scratch / "live.wav");
    const std::size_t sofar = chamber.heard().size();
    ASSERT_TRUE(comesTrue([&] { return chamber.heard().size() > sofar + 24000; }));
    // This is what would be left if the process died now.
    EXPECT_GT(lab::readBytes(scratch / "live.wav").size(), 12000U * 4 * sizeof(float));
    live.stopRecording();
    EXPECT_THAT(refusal([&] { live.startRecording(scratch / "live.wav"); }), HasSubstr("never replaces"));
    const dsp::Signal recording = lab::readAudio(scratch / "live.wav");
    EXPECT_EQ(recording.channels.size(), 4U);
    EXPECT_GT(recording.frames(), 12000U);
}

/// A movement of the head in words, and what it must do to a source.
struct Movement {
    double turnRight = 0;
    double lookUp = 0;
    double leanRight = 0;
    dsp::Direction source;
    int louderEar = 0; ///< 1 for the left, -1 for the right.
};

template <class Number>
std::string bytesOf(std::initializer_list<Number> numbers) {
    return {reinterpret_cast<const char*>(std::data(numbers)), numbers.size() * sizeof(Number)};
}

std::string packetFor(lab::TrackerKind kind, const Movement& m) {
    const auto single = [](double value) { return static_cast<float>(value); };
    if (kind == lab::TrackerKind::razorText)
        return fmt::format("R=1,2\r\n\xff\x01garbage\n#YPR=1,2,3\r\n#YPR={:.2f},{:.2f},{:.2f}\r\n#YPR=9",
                           m.turnRight, m.lookUp, m.leanRight);
    if (kind == lab::TrackerKind::razorBinary)
        return bytesOf({single(m.turnRight), single(m.lookUp), single(m.leanRight)});
    if (kind == lab::TrackerKind::opentrack)
        return bytesOf({0.0, 0.0, 0.0, m.turnRight, m.lookUp, m.leanRight});
    return std::string("/ypr\0\0\0\0,fff\0\0\0\0", 16) +
           bytesOf({qToBigEndian(single(-m.turnRight)), qToBigEndian(single(-m.lookUp)),
                    qToBigEndian(single(m.leanRight))});
}

/// Sends what a tracker of this kind would, as long as it lives.
std::unique_ptr<PseudoTerminal> razorAt(const Path& port, lab::TrackerKind kind, const Movement& movement) {
    return std::make_unique<PseudoTerminal>(port, [=](std::string_view asked) {
        return (asked.find("#s00") != std::string_view::npos ? "#SYNCH00\r\n" : "") +
               packetFor(kind, movement);
    });
}

class Tracking : public testing::TestWithParam<lab::TrackerKind> {};

TEST_P(Tracking, EachAxisMakesTheEarLouderThatPhysicsSays) {
    const std::array<Movement, 6> movements{
        {{60, 0, 0, dsp::front, 1},
         {-60, 0, 0, dsp::front, -1},
         // Leaning right lifts the left ear.
         {0, 0, 60, dsp::above, 1},
         {0, 0, -60, dsp::above, -1},
         // With the left ear as high as it goes, looking up turns that ear away from the front.
         {0, 60, 90, dsp::front, -1},
         {0, -60, 90, dsp::front, 1}}};
    for (const Movement& movement : movements) {
        const Scratch scratch;
        dsp::Renderer renderer(dsp::passThrough(rate, 4, 4), kemar());
        const auto razor = razorAt(scratch / "port", GetParam(), movement);
        const lab::HeadTracker tracker({GetParam(), scratch / "port", 0},
                                       [&](const dsp::Rotation& head) { renderer.setHead(head); });
        ASSERT_TRUE(comesTrue([&] {
            const lab::HeadTracker::State state = tracker.state();
            const std::string packet = packetFor(GetParam(), movement);
            if (state.udpPort != 0)
                QUdpSocket().writeDatagram(packet.data(), std::ssize(packet), QHostAddress::LocalHost,
                                           static_cast<quint16>(state.udpPort));
            return state.head.rows[1].y < 0.7;
        }));
        const dsp::Signal ears = rendered(renderer, planeWave(whiteNoise(1, 12000), movement.source));
        EXPECT_GT(movement.louderEar *
                      (thirdOctaveLevel(ears.channels[0], 4000) - thirdOctaveLevel(ears.channels[1], 4000)),
                  3)
            << movement.turnRight << ", " << movement.lookUp << ", " << movement.leanRight;
    }
}

INSTANTIATE_TEST_SUITE_P(Protocols, Tracking,
                         testing::Values(lab::TrackerKind::razorText, lab::TrackerKind::razorBinary,
                                         lab::TrackerKind::osc, lab::TrackerKind::opentrack),
                         [](const auto& each) { return std::to_string(each.index); });

TEST(Tracker, IsReportedWhenUnpluggedAndReconnects) {
    const Scratch scratch;
    auto razor = razorAt(scratch / "port", lab::TrackerKind::razorText, {30});
    lab::HeadTracker tracker({lab::TrackerKind::razorText, scratch / "port"}, [](const dsp::Rotation&) {});
    const auto turnsTo = [&](double yaw) {
        return comesTrue([&] {
            return std::abs(tracker.state().head.attitude().yaw.value - yaw) < 0.01 &&
                   tracker.state().trouble.empty();
        });
    };
    ASSERT_TRUE(turnsTo(-30));
    razor.reset();
    ASSERT_TRUE(comesTrue([&] { return !tracker.state().trouble.empty(); }));
    tracker.zero();
    razor = razorAt(scratch / "port", lab::TrackerKind::razorText, {50});
    EXPECT_TRUE(turnsTo(-20));
    tracker.invert({true, false, false});
    EXPECT_TRUE(turnsTo(20));
}
} // namespace

} // namespace
} // namespace ambilab::test::listening_test
