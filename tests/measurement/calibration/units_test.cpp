#include "dsp/signal/fft.hpp"
#include "measurement/calibration/codes.hpp"
#include "measurement/calibration/design/wiring.hpp"
#include "measurement/calibration/presentation/calibration_charts.hpp"
#include "measurement/calibration/presentation/verdict.hpp"
#include "measurement/calibration/settings.hpp"
#include "measurement/procedure/session_checks.hpp"
#include "measurement/virtual_equipment/equipment.hpp"
#include "support/programs.hpp"
#include "support/synthetic_rig.hpp"
#include "support/testing.hpp"

#include <algorithm>
#include <functional>

namespace ambilab::test::units_test {
namespace {

using namespace lab;

/// The usual takes: 0 to 3 are the preamplifiers', 4 to 7 the capsules', 8 is from the front.
class Units : public testing::Test {
protected:
    Units() { rig.addUsualTakes(); }

    void filterCapsule(std::size_t capsule, const std::function<Complex(double hertz)>& response) {
        for (std::size_t take = 4; take < rig.recordings.size(); ++take) {
            dsp::Samples& channel = rig.recordings[take].channels[capsule];
            const dsp::FrequencyGrid grid{rig.session.rate, channel.size()};
            dsp::Spectrum spectrum = dsp::fft(channel, grid.fftSize);
            for (std::size_t bin = 0; bin < spectrum.size(); ++bin)
                spectrum[bin] *= response(grid.frequency(bin).value);
            channel = dsp::inverseFft(spectrum);
        }
    }

    /// The one finding about the result, or about the takes.
    static std::string only(const Findings& findings) {
        return findings.size() == 1 ? oneLine(findings.front()) : fmt::format("{} findings", findings.size());
    }

    [[nodiscard]] std::vector<std::string> failedCriteria() const {
        std::vector<std::string> failed;
        for (const Criterion& criterion : evaluationOf(rig.session, {}, rig.calibrate(), {}).criteria)
            if (criterion.state != CriterionState::pass && criterion.key != "open_errors" &&
                criterion.key != "missing_takes")
                failed.push_back(criterion.title);
        return failed;
    }

    SyntheticRig rig{21};
};

TEST_F(Units, ASoundOnePassesAndFiltersFromTheoryDoNot) {
    EXPECT_THAT(failedCriteria(), IsEmpty());
    calibrationSettings(rig.session).design.method = Method::lms;
    EXPECT_THAT(failedCriteria(), testing::Contains(HasSubstr("direction error in the bass")));
}

TEST_F(Units, ACapsuleThatIsWeakInTheTrebleFails) {
    filterCapsule(
        2, [](double hertz) { return 1.0 / Complex(1 - std::pow(hertz / 5100, 2), 1.41 * hertz / 5100); });
    EXPECT_THAT(
        only(rig.calibrate().set.origin.findings),
        AllOf(HasSubstr("Capsule BLD is -1"), HasSubstr("12500 Hz"), HasSubstr("[capsule-response]")));
    EXPECT_THAT(failedCriteria(), ElementsAre(HasSubstr("response mismatch, 200 Hz to 12.5 kHz")));

    const Scratch scratch;
    rig.writeTo(scratch / "takes");
    succeed({"import", scratch / "takes/takes.csv", "--sweep", scratch / "takes/sweep.wav",
             "--reference-channel", "5", "--distance", "1.8", "-o", scratch / "session"});
    EXPECT_THAT(succeed({"summary", scratch / "session"}).out, HasSubstr("\"verdict\": \"fail\""));
    EXPECT_THAT(succeed({"summary", scratch / "session", "--max-capsule-shape", "20"}).out,
                HasSubstr("\"verdict\": \"pass\""));
}

TEST_F(Units, ACapsuleThatIsWeakInTheBassFails) {
    filterCapsule(0, [](double hertz) { return Complex(0, hertz) / Complex(350, hertz); });
    EXPECT_THAT(failedCriteria(), ElementsAre(HasSubstr("response mismatch"), HasSubstr("bass mismatch")));
}

TEST_F(Units, ACapsulesBassIsJudgedEvenIfAReflectionShortensTheWindow) {
    rig = SyntheticRig(21);
    rig.sweep = dsp::makeSweep({{Hertz{30}, Hertz{20000}}, Seconds{0.6}, 0.5, {}}, rig.session.rate);
    rig.addUsualTakes();
    // Exchanging the capsules in pairs gives the sound from the direction opposite about the front axis.
    const std::vector<dsp::Signal> direct = rig.recordings;
    const std::size_t delay = framesIn(milliseconds(6), rig.session.rate);
    for (std::size_t take = 4; take < direct.size(); ++take)
        for (std::size_t c = 0; c < direct[take].channels.size(); ++c)
            for (std::size_t n = delay; n < direct[take].frames(); ++n)
                rig.recordings[take].channels[c][n] +=
                    0.45 * direct[take].channels[c < 4 ? c ^ 1U : c][n - delay];
    EXPECT_GT(usableBand(rig.calibrate().prepared).low, Hertz{200});
    EXPECT_THAT(failedCriteria(), IsEmpty());
    filterCapsule(2, [](double hertz) { return Complex(0, hertz) / Complex(120, hertz); });
    EXPECT_THAT(failedCriteria(), ElementsAre(HasSubstr("bass mismatch")));
}

TEST_F(Units, AWeakCapsuleAndAnOrdinaryErrorOfAimAreNotBlamedOnTheRig) {
    for (int turn = 0; turn < 8; ++turn) {
        rig = SyntheticRig(30 + turn);
        rig.addPreampTakes();
        for (const dsp::Capsule& capsule : rig.session.microphone.capsules) {
            const Degrees off{&capsule == &rig.session.microphone.capsules.back() ? 3.0 : 0.0};
            const dsp::Direction axis = capsule.direction;
            rig.addDirection(axis, dsp::Direction{axis.azimuth + off * std::cos(turn * 0.785),
                                                  axis.elevation + off * std::sin(turn * 0.785)});
        }
        for (const dsp::Direction axis :
             {dsp::front, dsp::back, dsp::left, dsp::right, dsp::above, dsp::below})
            rig.addDirection(axis);
        filterCapsule(3, [](double) { return 0.4; });
        EXPECT_THAT(only(rig.findings()), HasSubstr("[weak-capsule]")) << turn;
    }
}

TEST_F(Units, ACapsuleThatHasLostItsPatternFails) {
    // The reference is an omni beside it.
    for (std::size_t take = 4; take < rig.recordings.size(); ++take) {
        std::vector<dsp::Samples>& channels = rig.recordings[take].channels;
        std::ranges::transform(channels[1], channels[4], channels[1].begin(),
                               [](double own, double omni) { return 0.5 * own + 0.6 * omni; });
    }
    EXPECT_THAT(rig.calibrate().set.origin.findings,
                testing::Contains(testing::Field(&Finding::code, codes::capsulePattern)));
    EXPECT_THAT(failedCriteria(), testing::Contains(HasSubstr("Capsule pattern mismatch")));
}

TEST_F(Units, ANoisyCapsuleFails) {
    Dice dice(1);
    for (std::size_t take = 4; take < rig.recordings.size(); ++take)
        for (double& sample : rig.recordings[take].channels[3])
            sample += 10 * rig.noise * dice.normal();
    EXPECT_THAT(only(rig.calibrate().set.origin.findings),
                AllOf(HasSubstr("Capsule BRU"), HasSubstr("[capsule-noise]")));
    EXPECT_THAT(failedCriteria(), ElementsAre(HasSubstr("noise")));
}

TEST_F(Units, ACapsuleThatIsDescribedAtTheWrongAngleIsNamedAndNotTakenForBadAim) {
    rig.session.microphone.capsules[0].direction.azimuth = Degrees{67};
    EXPECT_THAT(only(rig.calibrate().set.origin.findings),
                AllOf(HasSubstr("Capsule FLU is found at azimuth 4"), HasSubstr("[capsule-angle]")));
    EXPECT_THAT(failedCriteria(), testing::Contains(HasSubstr("axis")));
}

TEST_F(Units, OneFileWithItsChannelsInAnotherOrderIsNamed) {
    std::vector<dsp::Samples>& channels = rig.recordings[8].channels;
    std::rotate(channels.begin(), channels.begin() + 2, channels.begin() + 4);
    EXPECT_THAT(only(rig.findings()),
                AllOf(HasSubstr("error: take9.wav"), HasSubstr("another order: BLD BRU FLU FRD"),
                      HasSubstr("[swapped-channels]")));
}

TEST_F(Units, ATakeFromBeforeTheCablesWerePutRightIsCheckedAgain) {
    // On FLU's axis the other three hear the same, so this swap shows only by their own differences.
    filterCapsule(2, [](double) { return 1.15; });
    filterCapsule(1, [](double) { return 0.87; });
    EXPECT_THAT(rig.findings(), IsEmpty());
    std::swap(rig.recordings[4].channels[1], rig.recordings[4].channels[2]);
    EXPECT_THAT(only(rig.findings()),
                AllOf(HasSubstr("error: take5.wav"), HasSubstr("(FRD and BLD) look swapped")));
}

TEST_F(Units, ATakeThatFitsNoDirectionIsStillAnError) {
    for (std::size_t c = 0; c < 4; ++c)
        std::ranges::rotate(rig.recordings[8].channels[c],
                            rig.recordings[8].channels[c].begin() + 17 * static_cast<std::ptrdiff_t>(c));
    EXPECT_THAT(only(rig.findings()), HasSubstr("[unexplained-take]"));
}

TEST_F(Units, ARepairIsNotedInTheFilters) {
    filterCapsule(3, [](double) { return -1; });
    repairAll(rig.session, rig.analyses());
    EXPECT_THAT(only(rig.calibrate().set.origin.findings), HasSubstr("[rewired]"));
    EXPECT_THAT(failedCriteria(), ElementsAre(HasSubstr("as the unit is wired")));

    // A take after mending the cables counts only if the capsule is right in it.
    rig.addDirection(rig.session.microphone.capsules[3].direction);
    rig.session.takes.back().step = "mended-4";
    rig.session.takes.back().placement.isRepeat = true;
    EXPECT_THAT(failedCriteria(), IsEmpty());
    for (double& sample : rig.recordings.back().channels[3])
        sample = -sample;
    EXPECT_THAT(failedCriteria(), ElementsAre(HasSubstr("with the wiring corrected")));

    rig.session.imported = true;
    rig.session = withRigBlamed(rig.session, "The lead was made wrongly.");
    EXPECT_THAT(failedCriteria(), IsEmpty());
}

TEST_F(Units, CapsulesThatAreAllInvertedOrAllDullFail) {
    for (std::size_t c = 0; c < 4; ++c)
        filterCapsule(c, [](double) { return -1; });
    EXPECT_THAT(failedCriteria(), ElementsAre(HasSubstr("Polarity")));
    for (std::size_t c = 0; c < 4; ++c)
        filterCapsule(c, [](double hertz) { return -1.0 / Complex(1, hertz / 3000); });
    EXPECT_THAT(failedCriteria(), ElementsAre(HasSubstr("Treble loss")));
}

TEST_F(Units, AWeakCapsuleIsNoWrongDirection) {
    filterCapsule(1, [](double) { return 0.3; });
    for (const Finding& finding : rig.findings())
        EXPECT_FALSE(finding.blocks()) << oneLine(finding);
    EXPECT_THAT(failedCriteria(), testing::Contains(HasSubstr("sensitivity mismatch")));
}

TEST(EarlyFindings, AWeakCapsuleIsNamedAtTheFourthPose) {
    SyntheticRig rig(21);
    for (int azimuth = 0; azimuth < 360; azimuth += 90)
        rig.addDirection({Degrees{1.0 * azimuth}, Degrees{azimuth % 180 == 0 ? 20.0 : -20.0}});
    EXPECT_THAT(rig.findings(), IsEmpty());
    for (std::size_t take = rig.recordings.size() - 4; take < rig.recordings.size(); ++take)
        for (double& sample : rig.recordings[take].channels[1])
            sample *= 0.4;
    const Findings findings = rig.findings();
    ASSERT_EQ(findings.size(), 1U);
    EXPECT_THAT(oneLine(findings[0]), AllOf(HasSubstr("Capsule FRD"), HasSubstr("[weak-capsule]")));
}

TEST_F(Units, ANotchThatAllCapsulesShareIsNamed) {
    for (std::size_t c = 0; c < 4; ++c)
        filterCapsule(c, [](double hertz) {
            const double x = hertz / 6000;
            return Complex(1 - x * x, 0.002 * x) / Complex(1 - x * x, 0.3 * x);
        });
    std::vector<std::string> lines;
    for (const Finding& finding : rig.calibrate().set.origin.findings)
        lines.push_back(oneLine(finding));
    EXPECT_THAT(lines, testing::Contains(AllOf(HasSubstr("[notch-in-w]"), HasSubstr(" at 6."))));
}

TEST(ImportedAngles, ThatRunClockwiseAreNamedAndReversed) {
    SyntheticRig rig(21);
    rig.session.imported = true;
    for (int azimuth = 0; azimuth < 360; azimuth += 45)
        rig.addDirection({Degrees{1.0 * azimuth}, {}}, dsp::Direction{Degrees{-1.0 * azimuth}, {}});
    EXPECT_THAT(repairAll(rig.session, rig.analyses()).at(0).message, HasSubstr("clockwise"));
    EXPECT_THAT(rig.findings(), IsEmpty());
    EXPECT_THAT(calibrationSettings(rig.session).wiring, IsEmpty());
}

TEST_F(Units, LimitsOfTheFiltersAreNamed) {
    calibrationSettings(rig.session).design.taps = 64;
    EXPECT_THAT(only(rig.calibrate().set.origin.findings), HasSubstr("[short-filters]"));
    calibrationSettings(rig.session).design.taps.reset();
    calibrationSettings(rig.session).referenceCalibration.response = {
        {{Hertz{4000}, Decibels{0}}, {Hertz{8000}, Decibels{-30}}}};
    EXPECT_THAT(only(rig.calibrate().set.origin.findings), HasSubstr("[limited-boost]"));
}

TEST_F(Units, BadAimThatIsTrustedLeavesAHighResidual) {
    for (std::size_t take = 4; take < rig.session.takes.size(); take += 2)
        rig.session.takes[take].placement.direction.elevation =
            rig.session.takes[take].placement.direction.elevation - Degrees{9};
    calibrationSettings(rig.session).design.correctAim = false;
    EXPECT_THAT(only(rig.calibrate().set.origin.findings), HasSubstr("[high-residual]"));
}

TEST_F(Units, TooFewTakesGiveNoFigure) {
    for (std::size_t take = 4; take < rig.session.takes.size(); ++take)
        rig.session.takes[take].replaced = take != 8;
    const Calibration calibration = rig.calibrate();
    EXPECT_FALSE(summarise(calibration).sphere || summarise(calibration).added);
    EXPECT_EQ(evaluationOf(rig.session, {}, calibration, {}).verdict(), Verdict::incomplete);
    EXPECT_THAT(errorCharts(calibration).back().series, IsEmpty());
}

TEST_F(Units, FiltersForRecordingKeepTheWholeBandAndTheirPatterns) {
    DesignSettings& design = calibrationSettings(rig.session).design;
    design = forPurpose(design, Purpose::recording, rig.session.rate);
    const Calibration calibration = rig.calibrate();
    const dsp::SpectrumMatrix filters = spectraOfPieces(calibration.set.matrix.packed(), 4, 48000);
    const auto gainOfW = [&](std::size_t hertz) {
        return amplitudeLevel(std::abs(filters.rowTimes(hertz, 0, dsp::Spectrum(4, 1.0)))).value;
    };
    EXPECT_NEAR(gainOfW(50), gainOfW(110), 0.2);
    EXPECT_NEAR(gainOfW(20), gainOfW(110), 1);
    EXPECT_LE(durationOf(calibration.set.matrix.delay(), rig.session.rate), milliseconds(11));
    EXPECT_LT(gainOfW(5), gainOfW(110) - 10);
    EXPECT_THAT(reachOfFilters(calibration, summarise(calibration)).back(), HasSubstr("extrapolated"));
    EXPECT_THAT(calibration.set.origin.findings, IsEmpty());

    const Truth truth = rig.truth();
    const dsp::SpectrumMatrix got =
        calibration.set.matrix.response(truth.responses.grid().fftSize) * truth.responses;
    EXPECT_LT(distanceFromLimit(got, truth, {Hertz{200}, Hertz{8000}}).value, 0.5);
    EXPECT_EQ(designAtRate(calibration, Hertz{96000}).matrix.taps(), 16384U);
}

} // namespace
} // namespace ambilab::test::units_test
