#include "dsp/calibration/aim.hpp"
#include "dsp/calibration/encoders.hpp"
#include "dsp/calibration/matrix_method.hpp"
#include "dsp/calibration/pose_plans.hpp"
#include "dsp/calibration/rig_errors.hpp"
#include "dsp/calibration/whole_sphere.hpp"
#include "dsp/core/statistics.hpp"
#include "dsp/signal/fft.hpp"
#include "measurement/calibration/design/prepared_takes.hpp"
#include "measurement/calibration/job.hpp"
#include "measurement/calibration/settings.hpp"
#include "measurement/calibration/take_kinds.hpp"
#include "measurement/devices/device_info.hpp"
#include "support/housed_unit.hpp"

#include <cmath>
#include <gtest/gtest.h>

namespace ambilab::test::whole_sphere_test {
namespace {

using namespace dsp;

constexpr Band usable{Hertz{100}, Hertz{18000}};
constexpr Band headline{Hertz{400}, Hertz{4000}};

std::vector<Direction> capsulesAndAxes(const Microphone& microphone) {
    std::vector<Direction> poses{front, back, left, right, above, below};
    for (const Capsule& capsule : microphone.capsules)
        poses.push_back(capsule.direction);
    return poses;
}

/// The takes as a session's impulse responses.
lab::PreparedTakes preparedFrom(const ArrayTakes& takes) {
    const Hertz rate = takes.grid().rate;
    const std::size_t lead = framesIn(longestWindowBefore, rate);
    const auto beforePeak = static_cast<std::ptrdiff_t>(takes.grid().fftSize / 4);
    lab::Session session{.job = &lab::calibrationJob(),
                         .imported = true,
                         .distance = Metres{1.5},
                         .microphone = takes.microphone,
                         .settings = lab::CalibrationSettings{
                             .design = {.window = TimeWindow{milliseconds(11), milliseconds(24.5)}}}};
    session.rig.capsuleInputs = lab::consecutiveChannels(0, takes.microphone.size());
    lab::Analyses analyses;
    for (std::size_t take = 0; take < takes.size(); ++take) {
        Signal pulses{rate, {}};
        for (std::size_t c = 0; c < takes.microphone.size(); ++c) {
            Samples& pulse = pulses.channels.emplace_back(inverseFft(takes.measured.spectrum(c, take)));
            std::ranges::rotate(pulse, pulse.end() - beforePeak);
        }
        session.takes.push_back(
            {.number = take + 1, .placement = {lab::directionTake, {}, takes.labelled[take]}});
        analyses[take + 1] = std::make_shared<const lab::TakeAnalysis>(lab::TakeAnalysis{
            .inputs = lab::Response{excerpt(pulses, beforePeak - static_cast<std::ptrdiff_t>(lead), 2 * lead),
                                    lead},
            .band = {usable.low, usable.high / 0.9}});
    }
    return lab::prepareTakes(session, analyses);
}

/// The matrix method on some takes: what is said of it, and what it does to the true responses.
struct Trial {
    Trial(const ArrayTakes& takes, const Truth& truth) {
        const lab::PreparedTakes prepared = preparedFrom(takes);
        const SpectrumMatrix encoder = prepared.theory.leastSquares() * fitCorrection(prepared.takes);
        offset = prepared.sourceOffset;
        said = SphereScore(prepared.estimate, encoder);
        got = regridded(encoder, truth.responses.grid()) * truth.responses;
    }

    std::optional<Degrees> offset;
    SphereScore said;
    SpectrumMatrix got;
};

double truePatternError(const SpectrumMatrix& got, const Truth& truth) {
    Samples shares;
    for (const OctaveBand& third : octaveBands(headline, 3))
        shares.push_back(std::pow(10.0, patternErrorAt(got, truth, third.centre).value / 10));
    return powerLevel(mean(shares)).value;
}

TEST(WholeSphere, TheIntervalsHoldTheTruthAsOftenAsTheyClaim) {
    Samples directionHeld;
    Samples patternHeld;
    Samples relativeErrors;
    for (unsigned seed = 1; seed <= 30; ++seed) {
        HousedUnit unit(seed, tetrahedron(millimetres(12 + seed % 9)), 0.7 + 0.05 * (seed % 11));
        if (seed % 3 > 0)
            unit.addClip();
        const Truth truth = unit.truth();
        const RigFlaws rig{Degrees{0.4 * (seed % 5)}, seed % 2 == 0 ? 3e-4 : 3e-3,
                           Metres{seed % 7 == 0 ? 0.13 : 0}};
        for (const auto plan : {capsulesAndAxes, quickPoses, conePoses, thoroughPoses}) {
            const Trial trial(unit.takesFrom(plan(unit.described), rig), truth);
            const auto [angle, angleUncertainty] = trial.said.directionError(headline);
            const auto [level, levelUncertainty] = trial.said.patternError(headline);
            const double trueAngle = trueDirectionError(trial.got, truth);
            EXPECT_NEAR(angle.value / trueAngle, 1, 0.3) << seed;
            relativeErrors.push_back(angle.value / trueAngle - 1);
            directionHeld.push_back(std::abs(angle.value - trueAngle) <= angleUncertainty.value);
            patternHeld.push_back(std::abs(level.value - truePatternError(trial.got, truth)) <=
                                  levelUncertainty.value);
        }
    }
    reported("stated direction error, worst share off", peakOf(relativeErrors));
    EXPECT_NEAR(reported("share of direction intervals that hold", mean(directionHeld)), 0.945, 0.045);
    EXPECT_NEAR(reported("share of pattern intervals that hold", mean(patternHeld)), 0.945, 0.045);
}

TEST(WholeSphere, TakesOnTheHorizonLeaveMoreDoubtThanCones) {
    HousedUnit unit(3, tetrahedron());
    const Truth truth = unit.truth();
    const Trial ring(unit.takesFrom(horizonQuadrature(10).directions), truth);
    const Trial cones(unit.takesFrom(conePoses(unit.described)), truth);
    const auto [angle, uncertainty] = ring.said.directionError(headline);
    EXPECT_GT(uncertainty, cones.said.directionError(headline).uncertainty * 2);
    EXPECT_NEAR(angle.value, trueDirectionError(ring.got, truth), uncertainty.value);
}

TEST(WholeSphere, AFlatRingIsJudgedOnAzimuth) {
    HousedUnit unit(4, ringArray(5, millimetres(25), 0.5));
    const Truth truth = unit.truth();
    const Trial trial(unit.takesFrom(conePoses(unit.described)), truth);
    EXPECT_NEAR(trial.said.directionError(headline).value.value / trueDirectionError(trial.got, truth), 1,
                0.3);
}

TEST(WholeSphere, SilenceScoresWorstAndNoBandScoresNothing) {
    HousedUnit unit(5, tetrahedron());
    ArrayTakes takes = unit.takesFrom(conePoses(unit.described));
    alignToModel(takes);
    const SphereScore silent(estimateArray(takes, headline), SpectrumMatrix(takes.grid(), 4, 4));
    EXPECT_NEAR(silent.directionError(headline).value.value, 90, 1e-6);
    EXPECT_NEAR(silent.patternError(headline).value.value, 0, 1e-6);
    EXPECT_TRUE(std::isnan(silent.directionError({Hertz{8000}, Hertz{10000}}).value.value));
}

TEST(RigErrors, ATwoWayLoudspeakersOffsetIsFoundAndRemoved) {
    HousedUnit unit(6, tetrahedron());
    const Truth truth = unit.truth();
    for (const auto plan : {capsulesAndAxes, quickPoses, conePoses, thoroughPoses}) {
        EXPECT_FALSE(Trial(unit.takesFrom(plan(unit.described)), truth).offset);
        const Trial trial(unit.takesFrom(plan(unit.described), {.driverSpacing = Metres{0.13}}), truth);
        ASSERT_TRUE(trial.offset);
        EXPECT_NEAR(trial.offset->value, fromRadians(0.065 / 1.5).value, 0.5);
        EXPECT_LT(reported("two-way loudspeaker, dB from the limit",
                           distanceFromLimit(trial.got, truth, {Hertz{200}, Hertz{8000}}).value),
                  0.5);
    }
}

TEST(RigErrors, TheBassShowsBadAimAndNotTheBody) {
    HousedUnit unit(7, tetrahedron(millimetres(20)));
    const auto residualWith = [&](const std::vector<Direction>& poses, Degrees aim) {
        ArrayTakes takes = unit.takesFrom(poses, {aim});
        alignToModel(takes);
        return residualIn(takes, bassBand(usable));
    };
    EXPECT_LT(residualWith(conePoses(unit.described), Degrees{}).value().value, -38);
    // For cardioids, errors of δ along two axes leave δ²/2.
    EXPECT_NEAR(residualWith(spiralDirections(40), Degrees{4}).value().value,
                powerLevel(std::pow(radians(Degrees{4}), 2) / 2).value, 1.5);
    EXPECT_FALSE(residualWith({front, left, above, back}, Degrees{4}));
}

} // namespace
} // namespace ambilab::test::whole_sphere_test
