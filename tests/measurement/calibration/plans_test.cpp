#include "dsp/core/statistics.hpp"
#include "measurement/calibration/codes.hpp"
#include "measurement/calibration/design/bands.hpp"
#include "measurement/calibration/job.hpp"
#include "measurement/calibration/presentation/verdict.hpp"
#include "measurement/calibration/procedure.hpp"
#include "measurement/calibration/settings.hpp"
#include "measurement/catalogue/sessions.hpp"
#include "measurement/files/microphone_file.hpp"
#include "measurement/procedure/job.hpp"
#include "measurement/procedure/session_checks.hpp"
#include "measurement/procedure/session_report.hpp"
#include "measurement/virtual_equipment/equipment.hpp"
#include "support/housed_unit.hpp"
#include "support/production_line.hpp"
#include "support/testing.hpp"
#include "support/whole_session.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>

namespace ambilab::test::plans_test {
namespace {

using namespace lab;

Session housedSession(PosePlan plan, Metres radius) {
    Session session = newCalibration();
    session.microphone = dsp::tetrahedron(radius);
    session.distance = Metres{1.5};
    session.sweep.duration = Seconds{0.5};
    session.lab.microphoneSeed = static_cast<std::size_t>(radius.value * 1000);
    for (const double gain : virtualPreampGains(4, session.lab.rigSeed))
        session.typedGains.push_back(amplitudeLevel(gain));
    calibrationSettings(session).plan = plan;
    return session;
}

/// A whole session in the virtual lab, and the truth about its microphone.
struct HousedCalibration {
    explicit HousedCalibration(const Session& session) {
        measureWhole(scratch / "session", session);
        checked = loadAndCheck(scratch / "session", progress);
        truth.directions = dsp::spiralDirections(83);
        truth.responses = VirtualMicrophone(session.microphone, session.lab.microphoneSeed,
                                            dsp::typicalBody(session.microphone))
                              .response(truth.directions, {}, {session.rate, 2048});
    }

    Calibration calibrated(Equalisation equalisation) {
        calibrationSettings(checked.session).design.equalisation = equalisation;
        return calibrate(checked.session, checked.analyses, checked.findings, progress);
    }

    [[nodiscard]] dsp::SpectrumMatrix through(const Calibration& calibration) const {
        return regridded(spectraOfPieces(calibration.set.matrix.packed(), 4, 8192), truth.responses.grid()) *
               truth.responses;
    }

    Scratch scratch;
    Progress progress;
    CheckedSession checked;
    Truth truth;
};

std::vector<std::string> codesOf(const Calibration& calibration) {
    std::vector<std::string> spellings;
    for (const Finding& finding : calibration.set.origin.findings)
        spellings.push_back(spellingOf(finding.code));
    return spellings;
}

/// The farthest that any output's power over all directions gets from W's at 1 kHz.
double worstDiffuseLevel(const dsp::SpectrumMatrix& got, Hertz highest) {
    const auto levelOf = [&](std::size_t h, Band band) {
        double power = 0;
        const dsp::BinRange bins = got.grid().binsIn(band);
        for (std::size_t bin = bins.first; bin < bins.end; ++bin)
            for (std::size_t d = 0; d < got.columns(); ++d)
                power += std::norm(got(bin, h, d)) * (h == 0 ? 1 : 3) / real(bins.size());
        return 10 * std::log10(power);
    };
    double worst = 0;
    for (const dsp::OctaveBand& third : dsp::octaveBands({Hertz{250}, highest}, 3))
        for (std::size_t h = 0; h < 4; ++h)
            if (const double off = std::abs(levelOf(h, third.edges) - levelOf(0, {Hertz{900}, Hertz{1100}}));
                !(off <= worst))
                worst = std::isnan(off) ? HUGE_VAL : off;
    return worst;
}

class EveryPlan : public testing::TestWithParam<std::tuple<PosePlan, int>> {};

TEST_P(EveryPlan, GivesAHousedMicrophoneItsBestFiltersAndTrueFigures) {
    const auto [plan, radiusMm] = GetParam();
    HousedCalibration lab(housedSession(plan, millimetres(radiusMm)));
    const Calibration calibration = lab.calibrated(Equalisation::onAxis);
    const CalibrationSummary summary = summarise(calibration);
    const dsp::SpectrumMatrix got = lab.through(calibration);
    constexpr Band patterns{Hertz{200}, Hertz{8000}};
    EXPECT_LT(reported("dB from the limit", distanceFromLimit(got, lab.truth, patterns).value), 0.5);
    EXPECT_NEAR(
        reported("stated over true direction error",
                 summary.sphere.value().directionError.value.value / trueDirectionError(got, lab.truth)),
        1, 0.3);
    EXPECT_THAT(codesOf(calibration), ElementsAre("simulated"));
    EXPECT_EQ(makeReport(lab.checked, {}, lab.progress).evaluation.verdict(), Verdict::pass);

    const Calibration diffuse = lab.calibrated(Equalisation::diffuse);
    const dsp::SpectrumMatrix flat = lab.through(diffuse);
    EXPECT_LT(
        reported("the same, flat in a diffuse field", distanceFromLimit(flat, lab.truth, patterns).value),
        0.5);
    const dsp::SpectrumMatrix bass =
        spectraOfPieces(diffuse.set.matrix.packed(), 4, 9600) *
        VirtualMicrophone(lab.checked.session.microphone, lab.checked.session.lab.microphoneSeed)
            .response(std::vector{dsp::front}, {}, {Hertz{48000}, 9600});
    for (const std::size_t h : {dsp::acn::w, dsp::acn::x})
        EXPECT_NEAR(reported("30 Hz against 300 Hz, dB",
                             amplitudeLevel(std::abs(bass(6, h, 0) / bass(60, h, 0))).value),
                    0, 1);
    const Hertz trusted = summarise(diffuse).trebleTrustedTo.value();
    reported("treble trusted to, Hz", trusted.value);
    EXPECT_LT(worstDiffuseLevel(flat, trusted), trustedTrebleLevel.value);
    const double worst = reported("worst diffuse level, dB", worstDiffuseLevel(flat, Hertz{12500}));
    EXPECT_LT(worst, plan == PosePlan::thorough ? 1.5 : 3);
}

INSTANTIATE_TEST_SUITE_P(Plans, EveryPlan,
                         testing::Combine(testing::Values(PosePlan::capsulesAndAxes, PosePlan::quick,
                                                          PosePlan::cones, PosePlan::thorough),
                                          testing::Values(12, 20)));

TEST(Plans, ACapsuleThatRollsOffAt120HzFails) {
    const Scratch scratch;
    measureFirstUnit(scratch / "unit", quickRecipe(), "7", LabFault::none, [](RecordedTake& recorded) {
        // A first-order high-pass.
        const double pole = std::exp(-2 * pi * 120 / 48000);
        double low = 0;
        for (double& sample : recorded.take.placement.arrayHearsSound()
                                  ? std::span(recorded.recording.channels[2])
                                  : std::span<double>()) {
            low = pole * low + (1 - pole) * sample;
            sample -= low;
        }
    });
    Progress progress;
    const Evaluation evaluation = evaluateSession(loadAndCheck(scratch / "unit", progress), {}, progress);
    const Criterion& bass = *std::ranges::find(evaluation.criteria, "capsule_bass_db", &Criterion::key);
    EXPECT_EQ(bass.state, CriterionState::fail);
    EXPECT_THAT(bass.measured, testing::HasSubstr("BLD"));
}

TEST(Plans, ATwoWayLoudspeakerIsNamedAndCostsNothing) {
    Session session = housedSession(PosePlan::cones, millimetres(15));
    calibrationSettings(session).virtualRig.twoWayLoudspeaker = true;
    HousedCalibration lab(session);
    const Calibration calibration = lab.calibrated(Equalisation::onAxis);
    EXPECT_THAT(codesOf(calibration), testing::UnorderedElementsAre("simulated", "source-offset"));
    EXPECT_LT(distanceFromLimit(lab.through(calibration), lab.truth, {Hertz{200}, Hertz{8000}}).value, 0.5);
}

TEST(Plans, ASessionThatLacksAPoseIsIncomplete) {
    HousedCalibration lab(housedSession(PosePlan::quick, millimetres(15)));
    for (std::size_t left = lab.checked.session.takes.size(); left-- > 0;) {
        lab.checked.session.takes[left].replaced = true;
        EXPECT_EQ(evaluateSession(lab.checked, {}, lab.progress).verdict(), Verdict::incomplete) << left;
    }
}

TEST(Plans, AMethodThatNeedsItsOwnPosesGetsThemBesideTheCones) {
    Session session = housedSession(PosePlan::cones, dsp::defaultRadius);
    const auto takesFor = [&](Method method) {
        calibrationSettings(session).design.method = method;
        return std::ranges::count(stepsOf(session), StepKind::take, &Step::kind);
    };
    EXPECT_EQ(takesFor(Method::matrix), 10);
    EXPECT_EQ(takesFor(Method::gainMatch), 14);
    EXPECT_EQ(takesFor(Method::axis), 16);
    EXPECT_THAT(planText(PosePlan::capsulesAndAxes, session.microphone), HasSubstr("10 poses at 5 tilts"));
}

TEST(Plans, AnOldSessionKeepsItsPlan) {
    const Session old = readSession(fixture("release-0.1/calibration"));
    EXPECT_EQ(calibrationSettings(old).plan, PosePlan::capsulesAndAxes);
    EXPECT_FALSE(calibrationSettings(old).virtualRig.body);
    const std::vector<Step> steps = stepsOf(old);
    for (const Take& take : old.takes)
        EXPECT_EQ(std::ranges::count(steps, take.step, &Step::id), 1) << take.step;
}

TEST(Plans, TheJudgedBandFollowsTheArraysSize) {
    const auto highestFor = [](const dsp::Microphone& microphone) {
        return judgedBand(microphone, speedOfSound(roomTemperature), {Hertz{100}, Hertz{19000}}).high.value;
    };
    EXPECT_EQ(highestFor(dsp::tetrahedron()), 4000);
    EXPECT_EQ(highestFor(dsp::tetrahedron(millimetres(20))), 2500);
    EXPECT_EQ(highestFor(dsp::tetrahedron(millimetres(55))), 1000);
    EXPECT_EQ(highestFor(dsp::sphereArray(32, millimetres(110), 1)), 2000);
}

} // namespace
} // namespace ambilab::test::plans_test
