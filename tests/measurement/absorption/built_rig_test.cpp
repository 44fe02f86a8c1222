#include "measurement/absorption/materials_table.hpp"
#include "measurement/absorption/report_text.hpp"
#include "measurement/absorption/settings.hpp"
#include "measurement/catalogue/sessions.hpp"
#include "measurement/files/csv.hpp"
#include "support/absorption_lab.hpp"
#include "support/places.hpp"
#include "support/testing.hpp"

#include <algorithm>
#include <memory>
#include <span>

namespace ambilab::test::built_rig_test {
using namespace lab;
namespace {

using testing::Contains;

AbsorptionLab measuredOn(LabRig rig, LabMaterial material, double sourceHeight,
                         std::initializer_list<const char*> steps = {"free-field", "turned", "sample-1-1"}) {
    AbsorptionLab lab(2);
    absorptionSettings(lab.session).virtualRig = rig;
    absorptionSettings(lab.session).geometry.sourceHeight = Metres{sourceHeight};
    absorptionSettings(lab.session).microphoneTolerance = millimetres(1);
    lab.sample().material = material;
    lab.measure(steps);
    return lab;
}

void scaleTake(AbsorptionLab& lab, const std::string& step, Decibels gain) {
    auto& analysis = lab.analyses.at(lab.session.takeFor(step)->number);
    TakeAnalysis changed = *analysis;
    for (dsp::Samples& channel : changed.inputs->around.channels)
        for (double& sample : channel)
            sample *= amplitudeRatio(gain);
    analysis = std::make_shared<const TakeAnalysis>(changed);
}

/// From 200 Hz to 8 kHz. Returns how many of those 17 bands are trusted.
std::size_t expectTrustedBandsHold(const AbsorptionLab& lab, const AbsorptionResult& result) {
    std::size_t trusted = 0;
    std::size_t held = 0;
    for (const AbsorptionBand& band : std::span(result.samples.front().thirds).subspan(3, 17))
        if (band.isTrusted()) {
            ++trusted;
            held += std::abs(lab.error(band)) <= band.uncertainty ? 1U : 0U;
        }
    // One in twenty may lie outside.
    EXPECT_GE(held + 1, trusted);
    return trusted;
}

TEST(BuiltRig, WithThePlateItIsRightAndTrusted) {
    for (const auto& [material, height] : {std::pair{LabMaterial::glassWool, 0.35},
                                           {LabMaterial::carpet, 0.5},
                                           {LabMaterial::concrete, 0.7},
                                           {LabMaterial::membrane, 1.0},
                                           {LabMaterial::ceilingTile, 1.0}}) {
        SCOPED_TRACE(titleOf(material));
        const AbsorptionLab lab =
            measuredOn(LabRig::built, material, height, {"free-field", "turned", "plate", "sample-1-1"});
        const AbsorptionResult result = lab.evaluate();
        EXPECT_TRUE(result.plates.at(0).passes);
        EXPECT_TRUE(result.plates.at(0).scattering);
        EXPECT_THAT(spellingsOf(result.findings), IsEmpty());
        EXPECT_LT(lab.worstError(result), 0.04);
        EXPECT_GE(expectTrustedBandsHold(lab, result), 16U) << untrustedText(result.samples.front().thirds);
    }
}

TEST(BuiltRig, WithoutThePlateTheUncertaintyCoversTheBody) {
    for (const LabMaterial material : {LabMaterial::carpet, LabMaterial::concrete}) {
        const AbsorptionLab lab = measuredOn(LabRig::built, material, 0.5);
        const AbsorptionResult result = lab.evaluate();
        EXPECT_GT(lab.worstError(result), 0.03);
        EXPECT_GE(expectTrustedBandsHold(lab, result), 8U);
    }
}

TEST(BuiltRig, ThePlateStillCatchesAGainAHeightAndASoftPlate) {
    const AbsorptionLab good =
        measuredOn(LabRig::built, LabMaterial::carpet, 0.5, {"free-field", "turned", "plate", "sample-1-1"});
    AbsorptionLab lab = good;
    scaleTake(lab, "turned", Decibels{-1});
    EXPECT_THAT(spellingsOf(lab.evaluate().findings), ElementsAre("plate-check"));
    EXPECT_LT(lab.worstError(lab.evaluate()), 0.04);
    scaleTake(lab, "turned", Decibels{-1});
    EXPECT_FALSE(lab.evaluate().plates.at(0).passes);

    lab = good;
    absorptionSettings(lab.session).geometry.microphoneHeight = millimetres(22);
    EXPECT_THAT(spellingsOf(lab.evaluate().findings), ElementsAre("plate-check"));
    EXPECT_LT(lab.worstError(lab.evaluate()), 0.04);

    lab = good;
    std::swap(lab.analyses.at(3), lab.analyses.at(4));
    EXPECT_FALSE(lab.evaluate().plates.at(0).passes);
}

TEST(BuiltRig, AWallStillEndsTheWindow) {
    AbsorptionLab lab;
    AbsorptionSettings& settings = absorptionSettings(lab.session);
    settings.virtualRig = LabRig::built;
    settings.geometry = {.sourceHeight = Metres{0.5}, .nearestSurface = Metres{1.5}};
    lab.sample().material = LabMaterial::carpet;
    lab.measure({"free-field", "turned"});
    lab.session.lab.room = LabRoom::ordinary;
    lab.measure({"sample-1-1"});
    settings.geometry.nearestSurface.reset();
    // The floor's echo comes after 7.5 ms, and the box's every 2.9 ms.
    EXPECT_NEAR(lab.evaluate().samples.front().window->after.value, 0.0073, 0.0004);
}

TEST(BuiltRig, AHeightAtWhichTheBodyWouldTouchIsRefused) {
    AbsorptionLab lab;
    absorptionSettings(lab.session).bodyDiameter = millimetres(64);
    EXPECT_THAT(refusal([&] { validate(lab.session); }),
                AllOf(HasSubstr("would touch"), HasSubstr("130 mm suits")));
}

TEST(CarelessTakes, ATurnedTakeAtAnotherLevelCostsTrust) {
    for (const LabMaterial material : {LabMaterial::carpet, LabMaterial::glassWool, LabMaterial::membrane})
        for (const double gain : {-1.0, 1.0}) {
            SCOPED_TRACE(fmt::format("{}, {} dB", titleOf(material), gain));
            AbsorptionLab lab = measuredOn(LabRig::ideal, material, 1);
            scaleTake(lab, "turned", Decibels{gain});
            const AbsorptionResult result = lab.evaluate();
            EXPECT_THAT(spellingsOf(result.findings), Contains("height-or-level"));
            EXPECT_LT(expectTrustedBandsHold(lab, result), 15U);
        }
}

TEST(CarelessTakes, WrongHeightsAreNoticed) {
    for (const auto& [source, microphone] : {std::pair{1.0, 0.03}, {0.4, 0.045}, {0.4, 0.06}, {0.4, 0.018}}) {
        SCOPED_TRACE(fmt::format("{} m, {} m", source, microphone));
        AbsorptionLab lab = measuredOn(LabRig::ideal, LabMaterial::foam, 0.4);
        absorptionSettings(lab.session).geometry = {Metres{source}, Metres{microphone}};
        const AbsorptionResult result = lab.evaluate();
        EXPECT_THAT(spellingsOf(result.findings), testing::Not(IsEmpty()));
        expectTrustedBandsHold(lab, result);
    }
}

TEST(CarelessTakes, PositionsThatDifferAreNamedAndWidenTheResult) {
    AbsorptionLab lab = measuredOn(LabRig::ideal, LabMaterial::lightFoam, 1);
    lab.sample().positions = 2;
    lab.sample().material = LabMaterial::concrete;
    lab.measure({"sample-1-2"});
    const AbsorptionResult result = lab.evaluate();
    EXPECT_THAT(spellingsOf(result.findings), Contains("positions-differ"));
    const AbsorptionBand& band = result.samples.front().thirds.at(10);
    EXPECT_GT(band.uncertainty, band.alpha);
    EXPECT_FALSE(band.isTrusted());
    // No construction fits, and still the export has a possible value in each octave.
    const CsvRow row = parseCsv(materialsAsCsv(result, MetresPerSecond{343.2}, true), {"material"}).at(0);
    for (const char* octave : {"125", "250", "500", "1000", "2000", "4000"})
        EXPECT_THAT(row.number(octave), AllOf(testing::Ge(0), testing::Le(1)));
    EXPECT_THAT(row.text("untrusted"), HasSubstr("500 1000 2000 4000"));
    EXPECT_THAT(classText(result.samples.front().rating), HasSubstr(" to "));
}

TEST(NothingSaid, AnAirGapBehindADenseTileIsExtendedReaction) {
    AbsorptionLab lab = measuredOn(LabRig::ideal, LabMaterial::ceilingTile, 1);
    for (const std::optional<Metres> gap : {std::optional(millimetres(200)), {}}) {
        lab.sample().description = {.reaction = dsp::Reaction::local, .airGap = gap};
        const AbsorptionResult result = lab.evaluate();
        EXPECT_EQ(result.samples.front().reaction, dsp::Reaction::extended);
        EXPECT_THAT(spellingsOf(result.findings), ElementsAre("air-gap"));
        EXPECT_LT(lab.worstError(result), 0.02);
    }
}

TEST(NothingSaid, AQuestionIsAskedOnlyWhereTheAnswerCounts) {
    EXPECT_EQ(measuredOn(LabRig::ideal, LabMaterial::ceilingTile, 1).evaluate().samples.front().question, "");
    AbsorptionLab lab = measuredOn(LabRig::ideal, LabMaterial::carpet, 2);
    const SampleResult open = lab.evaluate().samples.front();
    EXPECT_THAT(open.question, HasSubstr("cells"));
    lab.sample().description.reaction = dsp::Reaction::local;
    const SampleResult answered = lab.evaluate().samples.front();
    EXPECT_EQ(answered.question, "");
    EXPECT_LT(answered.thirds.at(13).randomUncertainty, open.thirds.at(13).randomUncertainty / 2);
}

TEST(NothingSaid, AStoredSessionKeepsItsReading) {
    const Session stored = readSession(fixture("release-0.1/absorption"));
    EXPECT_FALSE(absorptionSettings(stored).findConstruction);
    EXPECT_FALSE(absorptionSettings(stored).allowForRig);
    AbsorptionLab lab = measuredOn(LabRig::ideal, LabMaterial::lightFoam, 0.5);
    EXPECT_EQ(lab.evaluate().samples.front().reaction, dsp::Reaction::extended);
    absorptionSettings(lab.session).findConstruction = false;
    const SampleResult asStored = lab.evaluate().samples.front();
    lab.sample().description.reaction = dsp::Reaction::local;
    EXPECT_EQ(asStored.reaction, std::nullopt);
    EXPECT_EQ(asStored.thirds.at(5).alpha, lab.evaluate().samples.front().thirds.at(5).alpha);
}

} // namespace
} // namespace ambilab::test::built_rig_test
