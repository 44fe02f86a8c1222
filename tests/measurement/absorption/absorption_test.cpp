#include "measurement/absorption/codes.hpp"
#include "measurement/absorption/report_text.hpp"
#include "measurement/absorption/settings.hpp"
#include "measurement/absorption/simulation.hpp"
#include "measurement/calibration/design/calibrate.hpp"
#include "measurement/calibration/job.hpp"
#include "measurement/calibration/procedure.hpp"
#include "measurement/calibration/settings.hpp"
#include "measurement/procedure/job.hpp"
#include "measurement/procedure/measuring.hpp"
#include "measurement/procedure/session_checks.hpp"
#include "measurement/takes/take_checks.hpp"
#include "measurement/virtual_lab/virtual_lab.hpp"
#include "support/absorption_lab.hpp"
#include "support/testing.hpp"

#include <algorithm>

namespace ambilab::test::absorption_test {
using namespace lab;
namespace {

using testing::Contains;

constexpr std::initializer_list<const char*> usualTakes{"free-field", "turned", "sample-1-1"};

std::vector<Code> codesOf(const Findings& findings) {
    std::vector<Code> codes;
    for (const Finding& finding : findings)
        if (finding.code != codes::simulated)
            codes.push_back(finding.code);
    return codes;
}

TEST(Absorption, UnequalCapsulesCancelForAnyMaterialAndHeight) {
    std::size_t seed = 0;
    for (const LabMaterial material :
         {LabMaterial::glassWool, LabMaterial::foam, LabMaterial::carpet, LabMaterial::concrete})
        for (const double height : {0.3, 2.2}) {
            AbsorptionLab lab(++seed);
            absorptionSettings(lab.session).samples.front().material = material;
            absorptionSettings(lab.session).geometry.sourceHeight = Metres{height};
            lab.sample().description.reaction = dsp::Reaction::local;
            lab.measure(usualTakes);
            const AbsorptionResult result = lab.evaluate();
            EXPECT_LT(lab.worstError(result), 0.01) << titleOf(material) << ", " << height;
            EXPECT_THAT(codesOf(result.findings), IsEmpty());
        }
}

TEST(Absorption, TheStatedIntervalHoldsTheTruthAsOftenAsItSays) {
    double held = 0;
    double trusted = 0;
    for (std::size_t seed = 1; seed <= 120; ++seed) {
        AbsorptionLab lab(seed);
        AbsorptionSettings& settings = absorptionSettings(lab.session) = {};
        settings.samples.front().material =
            std::array{LabMaterial::glassWool, LabMaterial::foam, LabMaterial::carpet}[seed % 3];
        settings.samples.front().description.reaction = dsp::Reaction::local;
        settings.geometry.sourceHeight = Metres{seed % 4 < 2 ? 0.35 : 1};
        lab.session.lab.room = seed % 2 == 0 ? LabRoom::ordinary : LabRoom::anechoic;
        lab.session.sweep.amplitude = seed % 5 == 0 ? 0.03 : 0.3;
        lab.measure(usualTakes);
        const AbsorptionResult result = lab.evaluate();
        for (const AbsorptionBand& band : result.samples.front().thirds) {
            trusted += band.isTrusted() ? 1 : 0;
            held += band.isTrusted() && std::abs(lab.error(band)) <= band.uncertainty ? 1 : 0;
        }
    }
    fmt::print("figure: {} of {} trusted bands, {:.1f} %\n", held, trusted, 100 * held / trusted);
    EXPECT_GT(trusted, 1500);
    EXPECT_GT(held / trusted, 0.90);
    EXPECT_LT(held / trusted, 0.99);
}

TEST(Absorption, ObliqueIncidence) {
    AbsorptionLab lab;
    absorptionSettings(lab.session).geometry = {Metres{0.6}, Metres{0.03}, Metres{0.63}};
    lab.measure(usualTakes);
    EXPECT_LT(lab.worstError(lab.evaluate()), 0.01);
}

TEST(Absorption, ProbesOfTwoChannelsWithSweepsAndNoise) {
    for (const Probe probe : {Probe::pu, Probe::pp})
        for (const bool noise : {false, true}) {
            AbsorptionLab lab;
            lab.session = withProbe(lab.session, probe, millimetres(16), {});
            absorptionSettings(lab.session).useNoise = noise;
            lab.measure({"free-field", "sample-1-1"});
            const AbsorptionResult result = lab.evaluate();
            EXPECT_LT(lab.worstError(result), noise ? 0.02 : 0.01) << titleOf(probe) << noise;
            EXPECT_EQ(result.samples.front().thirds.back().flags.contains(Flag::probe), probe == Probe::pp);
        }
}

TEST(Absorption, AnArrayWithNoise) {
    AbsorptionLab lab;
    absorptionSettings(lab.session).useNoise = true;
    lab.session.sweep.duration = Seconds{8};
    lab.measure(usualTakes);
    const AbsorptionResult result = lab.evaluate();
    EXPECT_LT(lab.worstError(result), 0.03);
    EXPECT_THAT(codesOf(result.findings), ElementsAre(codes::noWindow));
}

TEST(Absorption, WithoutTheTurnedTakeItFallsBackAndSaysSo) {
    AbsorptionLab lab(3);
    lab.measure({"free-field", "sample-1-1"});
    const AbsorptionResult alone = lab.evaluate();
    EXPECT_THAT(codesOf(alone.findings), Contains(codes::noTurnedTake));
    EXPECT_GT(lab.worstError(alone), 0.1);
    for (const AbsorptionBand& band : alone.samples.front().thirds)
        EXPECT_TRUE(!band.isTrusted() || std::abs(lab.error(band)) < band.uncertainty)
            << band.frequency.value;

    lab.measure({"plate"});
    EXPECT_LT(lab.worstError(lab.evaluate()), 0.02);
}

TEST(Absorption, AFilterSetMendsTheMethodsOnWAndX) {
    AbsorptionLab chamber(3);
    chamber.session.job = &calibrationJob();
    chamber.session.settings = CalibrationSettings{};
    chamber.session.distance = Metres{2};
    chamber.session.typedGains.resize(4);
    chamber.measure({"front", "back", "left", "right", "above", "below"});
    Progress progress;
    const dsp::FilterMatrix filters = calibrate(chamber.session, chamber.analyses, {}, progress).set.matrix;

    AbsorptionLab lab(3);

    lab.measure({"free-field", "sample-1-1"});
    EXPECT_LT(lab.worstError(lab.evaluate(filters)), lab.worstError(lab.evaluate()) / 3);
}

TEST(Absorption, TheHardPlateFindsTheMicrophonesHeight) {
    AbsorptionLab lab;
    absorptionSettings(lab.session).geometry = {Metres{0.35}, Metres{0.035}};
    absorptionSettings(lab.session).samples.front().material = LabMaterial::foam;
    lab.measure({"free-field", "turned", "plate", "sample-1-1"});
    absorptionSettings(lab.session).geometry.microphoneHeight = Metres{0.03};
    const AbsorptionResult fitted = lab.evaluate();
    EXPECT_NEAR(fitted.samples.front().geometry.microphoneHeight.value, 0.035, 0.0004);
    EXPECT_LT(lab.worstError(fitted), 0.01);
    EXPECT_THAT(codesOf(fitted.findings), ElementsAre(codes::plateCheck));

    absorptionSettings(lab.session).heightFromPlate = false;
    EXPECT_GT(lab.worstError(lab.evaluate()), 0.04);
}

TEST(Absorption, NegativeValuesAreKeptAndFlagged) {
    AbsorptionLab lab;
    absorptionSettings(lab.session).geometry = {Metres{0.3}, Metres{0.025}};
    absorptionSettings(lab.session).samples.front().material = LabMaterial::concrete;
    lab.sample().description.reaction = dsp::Reaction::local;
    lab.measure(usualTakes);
    absorptionSettings(lab.session).geometry.microphoneHeight = Metres{0.035};
    EXPECT_THAT(codesOf(lab.evaluate().findings), Contains(codes::heightOrLevel));
    // With no fit to explain it, the value is impossible.
    absorptionSettings(lab.session).findConstruction = false;
    const AbsorptionResult result = lab.evaluate();
    const AbsorptionBand& band = result.samples.front().thirds[10];
    EXPECT_LT(band.alpha, -0.05);
    EXPECT_THAT(band.flags, testing::IsSupersetOf({Flag::negative, Flag::impossible}));
    EXPECT_THAT(codesOf(result.findings), Contains(codes::negativeAbsorption));
}

TEST(Absorption, AWallAndASmallSampleNarrowTheTrustedRange) {
    AbsorptionLab lab;
    lab.session.lab.room = LabRoom::ordinary;
    absorptionSettings(lab.session).geometry = {.sourceHeight = Metres{0.32}, .nearestSurface = Metres{0.5}};
    lab.sample().description.reaction = dsp::Reaction::local;
    lab.measure(usualTakes);
    absorptionSettings(lab.session).geometry.nearestSurface.reset();
    const AbsorptionResult result = lab.evaluate();
    EXPECT_LT(result.samples.front().window->after.value, 0.0022);
    EXPECT_EQ(trustedText(result.samples.front().thirds), "1 kHz to 10 kHz");
    EXPECT_LT(lab.worstError(result, {Hertz{999}, Hertz{8000}}), 0.04);
    lab.sample().description.mounting = SampleMounting::unknown;
    lab.sample().description.size = Metres{0.4};
    EXPECT_THAT(untrustedText(lab.evaluate().samples.front().thirds),
                HasSubstr("100 Hz to 2 kHz: the sample is too small"));
}

TEST(Absorption, MikisModelGivesBackTheLayer) {
    AbsorptionLab lab;
    lab.measure(usualTakes);
    const dsp::Construction layer = lab.evaluate().samples.front().fit.value().construction;
    EXPECT_NEAR(layer.resistivity.value, 20e3, 600);
    EXPECT_NEAR(layer.thickness.value, 0.05, 0.001);
}

TEST(Absorption, ExtendedReactionFindsATileOverAPlenum) {
    AbsorptionLab lab;
    AbsorptionSettings& settings = absorptionSettings(lab.session);
    settings.samples.front().material = LabMaterial::ceilingTile;
    settings.geometry.sourceHeight = Metres{0.32};
    lab.measure(usualTakes);
    EXPECT_LT(lab.worstError(lab.evaluate()), 0.02);
    lab.sample().description = {.reaction = dsp::Reaction::extended, .airGap = millimetres(200)};
    const AbsorptionResult result = lab.evaluate();
    EXPECT_LT(lab.worstError(result), 0.02);
    const dsp::Construction layer = result.samples.front().fit.value().construction;
    EXPECT_NEAR(layer.resistivity.value, 40e3, 2000);
    EXPECT_NEAR(layer.thickness.value, 0.015, 0.001);
}

TEST(Absorption, PositionsGiveMeanAndSpread) {
    AbsorptionLab lab;
    absorptionSettings(lab.session).samples.front().positions = 2;
    lab.sample().description = {.reaction = dsp::Reaction::local, .airGap = Metres{}};
    lab.measure(usualTakes);
    const AbsorptionBand first = lab.evaluate().samples.front().thirds[7];
    absorptionSettings(lab.session).samples.front().material = LabMaterial::foam;
    lab.measure({"sample-1-2"});
    const AbsorptionBand both = lab.evaluate().samples.front().thirds[7];
    EXPECT_NEAR(both.spread, std::sqrt(2) * (first.alpha - both.alpha), 1e-6);
    EXPECT_GT(both.spread, 0.2);
}

TEST(Absorption, TheBackgroundTellsHowManySweepsToAverage) {
    AbsorptionLab lab;
    lab.measure({"background"});
    EXPECT_THAT(checkSession(lab.session, lab.analyses), IsEmpty());

    AbsorptionLab noisy;
    noisy.session.lab.room = LabRoom::ordinary;
    noisy.session.sweep.amplitude = 0.05;
    noisy.measure({"background"});
    noisy.session = repaired(noisy.session, checkSession(noisy.session, noisy.analyses).at(0).repair.value());
    EXPECT_GT(noisy.session.repeats, 2U);
    noisy.measure({"free-field"});
    const TakeAnalysis& averaged = *noisy.analyses.at(2);
    EXPECT_NEAR(averaged.signalToNoise->value, 45, 2.5);
}

TEST(Absorption, ADisturbedSweepAMissingTurnAndAnOldFreeFieldAreNamed) {
    AbsorptionLab lab;
    lab.session.repeats = 2;
    lab.measure({"free-field"});
    lab.measure({"turned"}, LabFault::wrongAim);
    lab.measure({"sample-1-1"}, LabFault::doorSlam);
    EXPECT_THAT(codesOf(checkSession(lab.session, lab.analyses)),
                ElementsAre(codes::disturbed, codes::wrongDirection));

    AbsorptionLab old;
    old.measure(usualTakes);
    old.session.takes.front().time = "2020-01-01T10:00:00+01:00";
    EXPECT_THAT(codesOf(old.evaluate().findings), ElementsAre(codes::oldFreeField));
    EXPECT_THAT(stepsOf(old.session).rbegin()[1].caution, HasSubstr("years old"));
}

TEST(Absorption, TheSimulationShowsTheRipplesOfTheThesis) {
    const auto worstErrors = [](const std::vector<Decibels>& gains) {
        const Chart chart = simulateAbsorption({.capsuleGains = gains}).front();
        std::vector<double> worst(3);
        for (std::size_t method = 0; method < 3; ++method)
            for (std::size_t n = 0; n < chart.series[method].x.size(); ++n)
                if (chart.series[method].x[n] > 1000)
                    worst[method] = std::max(worst[method], std::abs(chart.series[method].y[n] - 0.82));
        return worst;
    };
    EXPECT_THAT(worstErrors({}), testing::Each(testing::Lt(0.025)));
    EXPECT_THAT(worstErrors({Decibels{1}, Decibels{1}, {}, {}}),
                ElementsAre(testing::Lt(0.003), testing::Gt(0.05), testing::Gt(0.05)));
}

TEST(Absorption, ATubesExportIsRead) {
    EXPECT_THAT(refusal([] { parseTubeCurve("100 35\n200 50\n"); }),
                HasSubstr("absorption coefficient is 35"));
    NEEDS_REFERENCE_DATA();
    const TubeCurve curve = readTubeCurve(referenceData("real/impedance-tube/measurement.txt"));
    EXPECT_EQ(curve.points.front().frequency, Hertz{115.625});
    EXPECT_EQ(curve.points.back().alpha, 0.9237813);
}

} // namespace
} // namespace ambilab::test::absorption_test
