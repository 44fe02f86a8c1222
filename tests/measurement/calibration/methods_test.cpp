#include "dsp/core/statistics.hpp"
#include "measurement/calibration/codes.hpp"
#include "measurement/calibration/presentation/array_design.hpp"
#include "measurement/calibration/presentation/calibration_charts.hpp"
#include "measurement/calibration/presentation/comparison.hpp"
#include "measurement/calibration/settings.hpp"
#include "measurement/files/microphone_file.hpp"
#include "measurement/virtual_equipment/equipment.hpp"
#include "support/synthetic_rig.hpp"
#include "support/testing.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <span>
#include <vector>

namespace ambilab::test::methods_test {
namespace {

using namespace lab;

constexpr Band patternBand{Hertz{200}, Hertz{8000}};

/// The capsules' takes are aimed well, and each axis take `error` degrees wrong.
SyntheticRig rigAimedWrong(unsigned seed, double leastError, double mostError) {
    SyntheticRig rig(seed);
    Dice dice(seed);
    rig.addPreampTakes();
    for (const dsp::Capsule& capsule : rig.session.microphone.capsules)
        rig.addDirection(capsule.direction);
    for (const dsp::Direction axis : {dsp::front, dsp::back, dsp::left, dsp::right, dsp::above, dsp::below}) {
        const double error = std::tan(radians(Degrees{dice.between(leastError, mostError)}));
        const double towards = dice.between(0, 2 * pi);
        rig.addDirection(axis, dsp::directionOf(dsp::onMicrophone(
                                   {1, error * std::cos(towards), error * std::sin(towards)}, axis)));
    }
    return rig;
}

double distanceOf(const SyntheticRig& rig) {
    const Truth truth = rig.truth();
    return distanceFromLimit(rig.through(rig.calibrate().set.matrix, truth), truth, patternBand).value;
}

TEST(Aim, TakesThatAreAimedWrongAreCorrected) {
    std::vector<double> corrected;
    std::vector<double> trusted;
    for (unsigned seed = 1; seed <= 9; ++seed) {
        SyntheticRig rig = rigAimedWrong(seed, 3, 5);
        corrected.push_back(distanceOf(rig));
        calibrationSettings(rig.session).design.correctAim = false;
        trusted.push_back(distanceOf(rig));
    }
    EXPECT_LT(reported("aimed 3 to 5 degrees wrong, median dB", dsp::median(corrected)), 3);
    reported("the same, worst dB", dsp::peakOf(corrected));
    EXPECT_GT(reported("the same, uncorrected, median dB", dsp::median(trusted)), 3);
}

TEST(Aim, EachErrorIsShownAndGoodTakesAreLeftAlone) {
    const Calibration wrong = rigAimedWrong(3, 4, 4).calibrate();
    EXPECT_THAT(aimCharts(wrong).back().series.front().y,
                testing::Pointwise(testing::DoubleNear(0.5), {0, 0, 0, 0, 4, 4, 4, 4, 4, 4}));
    EXPECT_THAT(wrong.set.origin.findings, ElementsAre(testing::Field(&Finding::code, codes::aimCorrected)));
    EXPECT_FALSE(rigAimedWrong(3, 0, 0).calibrate().prepared.aimCorrected);
}

TEST(Aim, CapsulesOutOfPlaceAreNotTakenForBadAim) {
    for (unsigned seed = 1; seed <= 6; ++seed) {
        SyntheticRig rig(seed);
        rig.displaceCapsules(millimetres(0.4));
        rig.addUsualTakes();
        EXPECT_FALSE(rig.calibrate().prepared.aimCorrected) << seed;
        EXPECT_LT(distanceOf(rig), 1) << seed;
    }
}

TEST(Aim, ACrookedMountingIsFoundAndCorrectedEitherWay) {
    SyntheticRig rig(8);
    rig.addPreampTakes();
    const dsp::Rotation crooked = dsp::Rotation::of({Degrees{15}, Degrees{5}, {}});
    for (const dsp::Direction& label : dsp::horizonQuadrature(8).directions)
        rig.addDirection(label, crooked * label);
    const auto errorFrom = [&](dsp::Direction actual, dsp::Direction expected) {
        return std::sqrt(dsp::meanSquare(intensityErrorsInDegrees(
            rig.through(rig.calibrate().set.matrix, rig.truth({actual})), {expected})));
    };
    calibrationSettings(rig.session).design.findMounting = true;
    EXPECT_LT((rig.calibrate().prepared.mounting->inverse() * crooked).angle().value, 4);
    EXPECT_LT(errorFrom(dsp::left, dsp::left), 6);
    calibrationSettings(rig.session).design = {.method = Method::batke};
    // Batke's method leaves the capsules' flaws, which only cancel over all directions.
    double againstLabels = 0;
    double againstOwnAxes = 0;
    for (const dsp::Direction& label : dsp::horizonQuadrature(8).directions) {
        againstLabels += errorFrom(crooked * label, label);
        againstOwnAxes += errorFrom(label, label);
    }
    EXPECT_LT(againstLabels, 0.7 * againstOwnAxes);
}

/// The ring of Middlicott and Wiggins, and each capsule's true response behind its filter.
class CapsuleMethods : public testing::Test {
protected:
    CapsuleMethods() {
        rig.addPreampTakes();
        for (const dsp::Direction& direction : dsp::horizonQuadrature(10).directions)
            rig.addDirection(direction);
    }

    /// Per capsule, in decibels: the rms over its directions, or with none given, on its axis.
    std::vector<double> levels(Method method, double hertz,
                               const std::vector<dsp::Direction>& directions = {}) {
        calibrationSettings(rig.session).design.method = method;
        const Calibration calibration = rig.calibrate();
        const dsp::SpectrumMatrix& theory = calibration.prepared.theory.leastSquares();
        const std::size_t bin = theory.grid().nearestBin(Hertz{hertz});
        std::vector<double> each;
        for (std::size_t c = 0; c < 5; ++c) {
            const Truth truth = rig.truth(
                directions.empty() ? std::vector{rig.session.microphone.capsules[c].direction} : directions);
            double power = 0;
            for (std::size_t d = 0; d < truth.directions.size(); ++d)
                power += std::norm(truth.responses(truth.responses.grid().nearestBin(Hertz{hertz}), c, d));
            filterGains[c] = std::abs(calibration.wanted(bin, 0, c) / theory(bin, 0, c));
            each.push_back(powerLevel(power).value + amplitudeLevel(filterGains[c]).value);
        }
        return each;
    }

    static double spread(const std::vector<double>& values) {
        return std::ranges::max(values) - std::ranges::min(values);
    }

    SyntheticRig rig{4, findMicrophone("ring5")};
    std::array<double, 5> filterGains{};
};

TEST_F(CapsuleMethods, GainsAreMatchedByAttenuation) {
    EXPECT_GT(spread(levels(Method::lms, 1000)), 1);
    EXPECT_LT(spread(levels(Method::gainMatch, 1000)), 0.2);
    EXPECT_NEAR(std::ranges::max(filterGains), 1, 1e-9);
}

TEST_F(CapsuleMethods, AllAreMatchedToOne) {
    calibrationSettings(rig.session).design.modelCapsule = 2;
    for (const double hertz : {300, 2000, 7000}) {
        EXPECT_LT(spread(levels(Method::capsuleMatch, hertz)), 0.1);
        EXPECT_NEAR(filterGains[2], 0.99, 0.006);
    }
}

TEST_F(CapsuleMethods, EachIsFlatOnAxisAndRollsOffBeyondTheInnerLimits) {
    const double middle = levels(Method::flatOnAxis, 1000).front();
    for (const double hertz : {300, 1000, 7000})
        EXPECT_THAT(levels(Method::flatOnAxis, hertz), testing::Each(testing::DoubleNear(middle, 0.15)));
    EXPECT_THAT(levels(Method::flatOnAxis, 16000), testing::Each(testing::Lt(middle - 2)));
}

TEST_F(CapsuleMethods, EachIsFlatInTheDiffuseField) {
    const std::vector<dsp::Direction> allRound = dsp::horizonQuadrature(12).directions;
    const double middle = levels(Method::diffuseField, 1000, allRound).front();
    for (const double hertz : {400, 1000, 7000})
        EXPECT_THAT(levels(Method::diffuseField, hertz, allRound),
                    testing::Each(testing::DoubleNear(middle, 0.15)));
}

TEST(Methods, TheSingleMeasurementFollowsLeastSquaresAndLimitsW) {
    SyntheticRig rig(2);
    rig.addUsualTakes();
    rig.session.referenceMode = ReferenceMode::none;
    const auto gainOfW = [&](double hertz) {
        const dsp::SpectrumMatrix response = rig.calibrate().response;
        const dsp::Samples gain = dsp::whiteNoiseGain(response, 0);
        return powerLevel(gain[response.grid().nearestBin(Hertz{hertz})] /
                          gain[response.grid().nearestBin(Hertz{500})])
            .value;
    };
    calibrationSettings(rig.session).design.method = Method::axis;
    // Faller and Kolundžija's least-squares filter gains 1.09 dB at 4 kHz and 3.49 dB at 10 kHz.
    EXPECT_NEAR(gainOfW(4000), 1.09, 0.3);
    EXPECT_GT(gainOfW(10000), 4.5);
    calibrationSettings(rig.session).design.singleMeasurement = true;
    EXPECT_NEAR(gainOfW(4000), 1.09, 0.3);
    EXPECT_NEAR(gainOfW(10000), gainOfW(7000), 0.15);
}

TEST(Methods, MinimumPhaseAndOtherRatesAreAsGood) {
    SyntheticRig rig(9);
    rig.addUsualTakes();
    SyntheticRig faster(9, dsp::tetrahedron(), Hertz{96000});
    const dsp::FilterMatrix moved = designAtRate(rig.calibrate(), Hertz{96000}).matrix;
    EXPECT_EQ(moved.taps(), 1024U);
    EXPECT_LT(distanceFromLimit(faster.through(moved, faster.truth()), faster.truth(), patternBand).value, 1);

    calibrationSettings(rig.session).design.phase = dsp::Phase::minimum;
    const dsp::FilterMatrix filters = rig.calibrate().set.matrix;
    EXPECT_EQ(filters.delay(), 64U);
    EXPECT_LT(distanceOf(rig), 1);
    const dsp::SpectrumMatrix got = rig.through(filters, rig.truth());
    EXPECT_LT(levelSpan(got.spectrum(0, 0), got.grid(), {Hertz{250}, Hertz{4000}}).value, 1);
    const std::span<const double> w = filters.filter(0, 0);
    EXPECT_LT(dsp::peakOf(w.first(56)), 0.01 * dsp::peakOf(w));
}

TEST(Methods, TheComparisonRanksAsTheTruthDoes) {
    SyntheticRig rig(12);
    rig.addUsualTakes();
    Progress progress;
    const Comparison comparison = compareMethods(rig.session, rig.analyses(), {}, progress);
    ASSERT_EQ(comparison.ranking.size(), 14U);
    EXPECT_EQ(comparison.ranking.front().settings->method, Method::matrix);
    EXPECT_EQ(comparison.ranking.back().settings->method, Method::plain);
    const Contender& best = comparison.ranking.front();
    EXPECT_GT(best.correlation, comparison.ranking.back().correlation);
    EXPECT_LT(best.usable[1]->low, Hertz{200});
    EXPECT_LT(best.usable[1]->high, comparison.limitingFrequency);

    calibrationSettings(rig.session).design.order = 2;
    EXPECT_THAT(refusal([&] { compareMethods(rig.session, rig.analyses(), {}, progress); }),
                HasSubstr("cannot resolve any harmonic of order 2"));
}

TEST(Methods, SensitivitiesAreAbsoluteWhereTheReferenceAllows) {
    SyntheticRig rig(13);
    rig.addUsualTakes();
    EXPECT_THAT(summarise(rig.calibrate()).absoluteSensitivities, IsEmpty());
    calibrationSettings(rig.session).referenceCalibration =
        parseReferenceCalibration("*1000Hz\t-40.0\n20 0\n20000 0\n");
    calibrationSettings(rig.session).referenceGain = amplitudeLevel(
        rig.preampGains[4] /
        std::pow(rig.preampGains[0] * rig.preampGains[1] * rig.preampGains[2] * rig.preampGains[3], 0.25));
    const std::vector<double> found = summarise(rig.calibrate()).absoluteSensitivities;
    for (std::size_t c = 0; c < 4; ++c) {
        const dsp::SpectrumMatrix truth = rig.truth({rig.session.microphone.capsules[c].direction}).responses;
        EXPECT_NEAR(found.at(c), 10 * std::abs(truth(truth.grid().nearestBin(Hertz{1000}), c, 0)), 0.05);
    }
}

double levelIn(const Series& series, double hertz) {
    return series.y[std::ranges::lower_bound(series.x, hertz) - series.x.begin()];
}

TEST(Designer, ShowsTheThesissDipsInW) {
    ArrayDesign design{.temperature = Celsius{14.55}};
    design.settings.method = Method::plain;
    const auto dip = [&](Degrees azimuth) {
        const Series w = designCharts(design, {.direction = {azimuth, {}}}).back().series.front();
        return w.x[std::min_element(w.y.begin() + 1,
                                    w.y.begin() + (std::ranges::lower_bound(w.x, 16000) - w.x.begin())) -
                   w.y.begin()];
    };
    EXPECT_NEAR(dip(Degrees{0}), 10000, 150);
    EXPECT_NEAR(dip(Degrees{45}), 14170, 150);
}

TEST(Designer, SavesWhatItPlots) {
    for (const Purpose purpose : {Purpose::measurement, Purpose::recording}) {
        const ArrayDesign design{.settings = forPurpose({.method = Method::lms}, purpose, Hertz{48000})};
        const Series plotted = designCharts(design, {}).back().series.front();
        const dsp::SpectrumMatrix saved = spectraOfPieces(
            designFromTheory(design.microphone, design.settings, design.rate).matrix.packed(), 4, 8192);
        const dsp::SpectrumMatrix got =
            saved * dsp::arrayResponse(design.microphone, std::span(&dsp::front, 1), {}, saved.grid());
        for (std::size_t n = 0; plotted.x[n] < 20000; ++n)
            ASSERT_NEAR(plotted.y[n],
                        amplitudeLevel(std::abs(got(got.grid().nearestBin(Hertz{plotted.x[n]}), 0, 0))).value,
                        0.3)
                << plotted.x[n];
        EXPECT_EQ(levelIn(plotted, 45) > -0.5, purpose == Purpose::recording);
    }
    const dsp::SpectrumMatrix whole =
        designFromTheory(dsp::tetrahedron(),
                         forPurpose({.method = Method::plain}, Purpose::recording, Hertz{44100}),
                         Hertz{44100})
            .matrix.response(44100);
    for (const std::size_t hertz : {20U, 50U, 20000U})
        EXPECT_NEAR(amplitudeLevel(std::abs(whole(hertz, 0, 0) / whole(1000, 0, 0))).value, 0, 0.5) << hertz;
}

TEST(Designer, ShowsBatkesStudies) {
    const std::vector<Series> radii = designCharts({}, {.plot = ArrayPlot::radii}).front().series;
    const std::vector<Series> counts = designCharts({}, {.plot = ArrayPlot::counts}).front().series;
    for (std::size_t n = 1; n < 3; ++n) {
        // The false height is of first order in kr.
        EXPECT_NEAR(levelIn(radii[n - 1], 200) - levelIn(radii[n], 200), 6.02, 0.05);
        EXPECT_LT(levelIn(counts[n], 4000), levelIn(counts[n - 1], 4000) - 6);
    }
}

} // namespace
} // namespace ambilab::test::methods_test
