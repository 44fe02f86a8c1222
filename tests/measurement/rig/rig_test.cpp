#include "dsp/core/statistics.hpp"
#include "measurement/calibration/job.hpp"
#include "measurement/calibration/procedure.hpp"
#include "measurement/calibration/take_kinds.hpp"
#include "measurement/catalogue/devices.hpp"
#include "measurement/procedure/measuring.hpp"
#include "measurement/rig/level_check.hpp"
#include "measurement/rig/live_spectrum.hpp"
#include "measurement/rig/loopback.hpp"
#include "measurement/rig/taps.hpp"
#include "measurement/takes/take_checks.hpp"
#include "measurement/virtual_lab/virtual_lab.hpp"
#include "support/jack_chamber.hpp"
#include "support/testing.hpp"

#include <thread>

namespace ambilab::test::rig_test {
using namespace lab;
namespace {

class RigTools : public testing::Test {
protected:
    RigTools() {
        session.sweep.duration = Seconds{1};
        reopen();
    }

    void reopen() {
        device = openDevice(session);
        if (auto* simulated = dynamic_cast<VirtualLab*>(device.get()))
            simulated->skipWaiting(true);
    }
    void useJack() {
        session.rig.hostApi = JackChamber::hostApi;
        session.rig.device = JackChamber::device;
        reopen();
    }
    VirtualLab& virtualLab() { return dynamic_cast<VirtualLab&>(*device); }

    RecordedTake recordFrom(dsp::Direction direction) {
        return recordStep(*device, session, {.id = "pose", .placement = {directionTake, {}, direction}},
                          progress);
    }
    Findings check(const RecordedTake& recorded) const {
        return checkTake(session, recorded.take,
                         analyseTake(recorded.take, {recorded.recording, recorded.stimulus}));
    }
    std::vector<Code> codesOf(const RecordedTake& recorded) const {
        std::vector<Code> all;
        for (const Finding& finding : check(recorded))
            all.push_back(finding.code);
        return all;
    }

    Session session = newCalibration();
    std::unique_ptr<AudioDevice> device;
    Progress progress;
};

TEST_F(RigTools, TheLevelCheckShortensTheSweepOnlyWhereTheNoiseAllows) {
    reopen();
    EXPECT_EQ(checkLevel(*device, session, progress).duration, Seconds{2});
    session.sweep.amplitude /= 10;
    session.lab.room = LabRoom::ordinary;
    reopen();
    const LevelCheck faint = checkLevel(*device, session, progress);
    EXPECT_GT(faint.duration, Seconds{2}) << faint.message;
    session.sweep.followsNoise = false;
    EXPECT_FALSE(checkLevel(*device, session, progress).duration);
}

TEST_F(RigTools, TheLoudestGoodLevelLeavesHeadroomInEveryPose) {
    session.sweep.duration = Seconds{0.3};
    for (session.lab.microphoneSeed = 1; session.lab.microphoneSeed <= 3; ++session.lab.microphoneSeed) {
        session.lab.rigSeed = session.lab.microphoneSeed;
        reopen();
        session.sweep.amplitude = 1;
        while (checkLevel(*device, session, progress).verdict == LevelCheck::Verdict::tooLoud)
            session.sweep.amplitude *= 0.9;
        device->takePeaks();
        for (const dsp::Capsule& capsule : session.microphone.capsules)
            recordFrom(capsule.direction);
        EXPECT_THAT(amplitudeLevel(dsp::peakOf(device->takePeaks())).value,
                    AllOf(testing::Lt(-1), testing::Gt(-6)));
    }
}

TEST_F(RigTools, TheLevelCheckLeavesMeasuredGainsAlone) {
    session.sweep.amplitude = 0.01;
    EXPECT_THAT(checkLevel(*device, session, progress).message, HasSubstr("the preamplifiers"));
    session.takes.push_back({.placement = {preampTake, 0}});
    EXPECT_THAT(checkLevel(*device, session, progress).message, HasSubstr("but not the measured gains"));
    session.takes.push_back({.placement = {directionTake}});
    const LevelCheck quiet = checkLevel(*device, session, progress);
    EXPECT_THAT(quiet.message, HasSubstr("only the sweep's amplitude"));
    session.sweep.amplitude = quiet.suggestedAmplitude.value();
    EXPECT_EQ(checkLevel(*device, session, progress).verdict, LevelCheck::Verdict::good);
}

TEST_F(RigTools, ATakeAtFullScaleIsNotGoodUnlessItWasImported) {
    RecordedTake recorded = recordFrom(dsp::front);
    EXPECT_THAT(codesOf(recorded), IsEmpty());
    const double gain = 0.97 / dsp::peakOf(device->takePeaks());
    for (dsp::Samples& channel : recorded.recording.channels)
        for (double& sample : channel)
            sample *= gain;
    EXPECT_THAT(codesOf(recorded), ElementsAre(codes::noHeadroom));
    session.imported = true;
    EXPECT_THAT(codesOf(recorded), IsEmpty());
}

TEST_F(RigTools, InputsThatAreCopiesOrMixesAreFoundEvenAtSixteenBits) {
    const RecordedTake sound = recordFrom(dsp::front);
    for (const std::array weights : {std::array{1.0, 0.0, 0.0}, std::array{0.5, 0.3, -0.4}}) {
        RecordedTake mixed = sound;
        std::vector<dsp::Samples>& channels = mixed.recording.channels;
        for (std::size_t n = 0; n < mixed.recording.frames(); ++n) {
            channels[3][n] =
                weights[0] * channels[0][n] + weights[1] * channels[1][n] + weights[2] * channels[2][n];
            for (dsp::Samples& channel : channels)
                channel[n] = std::round(channel[n] * 32768) / 32768;
        }
        ASSERT_THAT(codesOf(mixed), ElementsAre(codes::copiedInputs));
        EXPECT_THAT(check(mixed)[0].message, HasSubstr("input 4 (BRU)"));
    }
    // Two capsules that hear just the same, each with its own noise, are no copies.
    RecordedTake twins = sound;
    Dice dice(1);
    for (std::size_t n = 0; n < twins.recording.frames(); ++n)
        twins.recording.channels[1][n] = twins.recording.channels[0][n] + 6e-5 * dice.normal();
    EXPECT_THAT(codesOf(twins), IsEmpty());
}

TEST_F(RigTools, OnlyAWhollySilentTakeIsHopeless) {
    virtualLab().inject(LabFault::deadCapsule);
    RecordedTake recorded = recordFrom(dsp::front);
    EXPECT_FALSE(check(recorded).at(0).hopeless);
    recorded.recording = dsp::silence(session.rate, 5, recorded.recording.frames());
    EXPECT_TRUE(check(recorded).at(0).hopeless) << check(recorded).at(0).message;
    Dice dice(1);
    for (dsp::Samples& channel : recorded.recording.channels)
        for (double& sample : channel)
            sample = 6e-5 * dice.normal();
    EXPECT_TRUE(check(recorded).at(0).hopeless) << check(recorded).at(0).message;
}

TEST_F(RigTools, ATapNamesTheInputThatTheCapsuleIsReallyOn) {
    std::swap(session.rig.capsuleInputs[0], session.rig.capsuleInputs[2]);
    reopen();
    std::vector<std::string> said;
    const std::jthread finger([this](const std::stop_token& stop) {
        for (; !stop.stop_requested(); std::this_thread::sleep_for(std::chrono::milliseconds(500)))
            virtualLab().tap(0);
    });
    EXPECT_THROW(watchTaps(
                     *device, session,
                     [&](const std::string& text) {
                         said.push_back(text);
                         progress.cancel();
                     },
                     progress),
                 Cancelled);
    EXPECT_THAT(said, ElementsAre("Input 1 (BLD)"));
}

TEST_F(RigTools, TheLoopbackTestMeasuresAKnownChain) {
    JackChamber chamber;
    // Input 3 is at -6 dB, inverted and 10 frames late, and leaks into input 1 at -40 dB.
    dsp::Samples through(11);
    through.back() = -0.5;
    chamber.setResponses({{0.005}, {}, through});
    useJack();
    const LoopbackResult result = testLoopback(*device, session, progress);
    EXPECT_EQ(result.input, 2U);
    EXPECT_NEAR(result.latency.value * 48000, 2048 + 10, 0.01);
    EXPECT_NEAR(result.gain.value, -6.02, 0.02);
    EXPECT_LT(result.unevenness.value, 0.1);
    EXPECT_NEAR(result.crosstalk.value().value, -40, 0.1);
    EXPECT_THAT(result.complaints(),
                AllOf(testing::Contains(HasSubstr("inverted")), testing::Contains(HasSubstr("picks"))));
    EXPECT_LE(chamber.loudestInput(), session.sweep.amplitude);

    chamber.setResponses({{0.5}, {0, 0.4}});
    EXPECT_THAT(refusal([&] { testLoopback(*device, session, progress); }),
                HasSubstr("Both input 1 and input 2"));
    device.reset();
}

TEST_F(RigTools, TheLoopbackTestKnowsTheNoiseAndSeesDropouts) {
    const LoopbackResult sound = testLoopback(*device, session, progress);
    EXPECT_THAT(sound.complaints(), IsEmpty());
    EXPECT_NEAR(sound.noise.value, amplitudeLevel(6e-5 * std::sqrt(2)).value, 0.2);
    EXPECT_NEAR(sound.gain.value, amplitudeLevel(virtualPreampGains(virtualLabInfo(4).inputs, 1)[0]).value,
                0.05);
    for (const LabFault fault : {LabFault::gap, LabFault::lostFrames}) {
        virtualLab().inject(fault);
        EXPECT_EQ(testLoopback(*device, session, progress).dropouts, 1U);
    }
}

TEST_F(RigTools, ALiveToneReadsItsLevelAndEndsInSilence) {
    JackChamber chamber;
    chamber.setResponses({{0.5}});
    useJack();
    EXPECT_THAT(chamber.ports(), testing::Contains("ambilab:out_0"));
    Series heard;
    int readings = 0;
    EXPECT_THROW(watchSpectrum(
                     *device, session, {TestSound::tone, Decibels{-20}, Hertz{1000}}, 0,
                     [&](const Chart& chart) {
                         heard = chart.series.front();
                         if (++readings == 20)
                             progress.cancel();
                     },
                     progress),
                 Cancelled);
    const std::size_t loudest = dsp::indexOfMaximum(heard.y);
    EXPECT_EQ(heard.x[loudest], 1000);
    EXPECT_NEAR(heard.y[loudest], -26.02, 0.05);
    Progress next;
    EXPECT_LT(
        dsp::peakOf(
            std::span<const double>(
                device->playAndRecord(dsp::silence(session.rate, 1, 100), 9600, next).recording.channels[0])
                .last(4800)),
        1e-9);
    device.reset();
}

} // namespace
} // namespace ambilab::test::rig_test
