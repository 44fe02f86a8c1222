#include "dsp/core/statistics.hpp"
#include "dsp/signal/deconvolution.hpp"
#include "dsp/signal/time_window.hpp"
#include "dsp/spatial/arrival_direction.hpp"
#include "measurement/calibration/import/take_list.hpp"
#include "measurement/calibration/job.hpp"
#include "measurement/calibration/procedure.hpp"
#include "measurement/calibration/take_kinds.hpp"
#include "measurement/catalogue/devices.hpp"
#include "measurement/files/audio_file.hpp"
#include "measurement/files/microphone_file.hpp"
#include "measurement/rig/aiming.hpp"
#include "measurement/virtual_lab/virtual_lab.hpp"
#include "support/judge.hpp"
#include "support/testing.hpp"

namespace ambilab::test::aiming_test {
using namespace lab;
namespace {

std::optional<AimReading> firstReading(const Session& session, dsp::Direction pose,
                                       LabFault fault = LabFault::none) {
    const std::unique_ptr<AudioDevice> device = openDevice(session);
    dynamic_cast<VirtualLab&>(*device).inject(fault);
    Progress progress;
    std::optional<AimReading> first;
    EXPECT_THROW(watchAim(
                     *device, session, {directionTake, {}, pose},
                     [&](const std::optional<AimReading>& reading) {
                         first = reading;
                         progress.cancel();
                     },
                     progress),
                 Cancelled);
    return first;
}

TEST(Aiming, AnUncalibratedMicrophoneWithABodyIsAimedWithinTwoDegrees) {
    Session session = newCalibration();
    std::vector<dsp::Direction> poses = dsp::spiralDirections(14);
    poses.insert(poses.end(), {dsp::front, dsp::left, dsp::back, dsp::above, dsp::below});
    for (const dsp::Capsule& capsule : session.microphone.capsules)
        poses.push_back(capsule.direction);
    poses.push_back(session.microphone.capsules[0].direction.opposite());
    double worst = 0;
    for (const dsp::Direction& pose : poses) {
        session.lab = {session.lab.rigSeed + 1, session.lab.microphoneSeed + 1,
                       session.lab.rigSeed % 2 == 0 ? LabRoom::ordinary : LabRoom::anechoic};
        const AimReading reading = firstReading(session, pose).value();
        EXPECT_LT(reading.off, reading.uncertainty) << pose.azimuth.value << ", " << pose.elevation.value;
        // No plan has a pose in the handle's shadow, where the aid says that it is less sure.
        if (pose.elevation < Degrees{-50} && pose != dsp::below)
            continue;
        EXPECT_LT(reading.off.value, 2) << pose.azimuth.value << ", " << pose.elevation.value;
        worst = std::max(worst, reading.off.value);
    }
    reported("Aiming aid, worst outside the handle's shadow (degrees)", worst);
}

TEST(Aiming, OtherArraysAreAimedToo) {
    Session session = newCalibration();
    session.referenceMode = ReferenceMode::none;
    dsp::Microphone sphere = dsp::sphereArray(8, millimetres(42), 1);
    sphere.baffle = dsp::Baffle::rigidSphere;
    for (const dsp::Microphone& microphone :
         {findMicrophone("ring5"), findMicrophone("antiprism8"), sphere}) {
        session.microphone = microphone;
        session.rig.capsuleInputs = consecutiveChannels(0, microphone.size());
        for (const double azimuth : {20, 137, -100}) {
            const dsp::Direction pose{Degrees{azimuth}, Degrees{microphone.isPlanar() ? 0 : azimuth / 4}};
            EXPECT_LT(firstReading(session, pose).value().off.value, 2) << microphone.name << ", " << azimuth;
        }
    }
}

TEST(Aiming, WhatItSaysOfItsErrorHoldsForOtherSimulatorsMicrophones) {
    NEEDS_REFERENCE_DATA();
    const dsp::Microphone microphone = dsp::tetrahedron();
    const auto readingOf = [&](const dsp::Signal& responses, dsp::Direction truth) {
        return aimAgainst(directionOfArrival(responses, findDirectSound(responses), microphone,
                                             speedOfSound(roomTemperature)),
                          truth, microphone);
    };
    for (const std::string name : {"calibration", "housed"}) {
        const Path set = referenceData("simulated") / name;
        const dsp::Signal waves = readAudio(set / "plane-waves.wav");
        const std::vector<dsp::Direction> sources = readDirectionList(set / "plane-waves.csv");
        const std::size_t length = waves.frames() / sources.size();
        dsp::Samples errors;
        dsp::Samples held;
        for (std::size_t n = 0; n < sources.size(); ++n) {
            const AimReading reading =
                readingOf(excerpt(waves, static_cast<std::ptrdiff_t>(n * length), length), sources[n]);
            errors.push_back(reading.off.value);
            held.push_back(reading.off < reading.uncertainty ? 1 : 0);
        }
        reported("Aiming aid on " + name + ", rms (degrees)", std::sqrt(dsp::meanSquare(errors)));
        EXPECT_GE(reported("Aiming aid on " + name + ", share within its uncertainty", dsp::mean(held)),
                  0.95);
    }

    const Path housed = referenceData("simulated/housed");
    dsp::Samples errors;
    for (const ListedTake& take : readTakeList(housed / "takes-ten.csv", microphone)) {
        dsp::Signal responses = dsp::deconvolve(readAudio(take.files), readSweep(housed / "sweep.flac"), 500);
        responses.channels.resize(microphone.size());
        const AimReading reading = readingOf(responses, take.direction);
        EXPECT_TRUE(reading.isOnTarget()) << take.name << ": " << reading.off.value;
        errors.push_back(reading.off.value);
    }
    reported("Aiming aid on housed, worst of the standard poses (degrees)", dsp::peakOf(errors));
}

TEST(Aiming, AWrongPoseIsSeenAndNoiseGivesNoReading) {
    const Session session = newCalibration();
    EXPECT_GT(firstReading(session, dsp::left, LabFault::wrongAim).value().off, Degrees{177});
    EXPECT_FALSE(firstReading(session, dsp::left, LabFault::noise));
}

TEST(Aiming, TheAdviceTurnsTheMicrophoneTowardsTheLoudspeaker) {
    const auto advice = [](dsp::Direction heard, dsp::Direction wanted, bool timesHold = true) {
        return aimAgainst({heard, timesHold}, wanted, dsp::tetrahedron()).advice();
    };
    EXPECT_EQ(advice({Degrees{10}, Degrees{-4}}, dsp::front), "Turn it 10° to the left and 4° down.");
    // Its left side faces the loudspeaker, which is heard from 5° towards its front: that is on the user's
    // right.
    EXPECT_EQ(advice({Degrees{85}, {}}, dsp::left), "Turn it 5° to the right.");
    EXPECT_EQ(advice({Degrees{1}, Degrees{1}}, dsp::front, false), "On target.");
    EXPECT_THAT(advice({Degrees{21}, {}}, {Degrees{20}, {}}, false), HasSubstr("Within 26°"));
}

} // namespace
} // namespace ambilab::test::aiming_test
