#include "measurement/absorption/evaluate.hpp"
#include "measurement/absorption/materials_table.hpp"
#include "measurement/absorption/report_text.hpp"
#include "measurement/absorption/settings.hpp"
#include "measurement/absorption/virtual_materials.hpp"
#include "measurement/core/text.hpp"
#include "measurement/files/csv.hpp"
#include "support/absorption_lab.hpp"
#include "support/testing.hpp"

#include <algorithm>

namespace ambilab::test::sample_kinds_test {
using namespace lab;
namespace {

constexpr std::initializer_list<const char*> oneSample{"free-field", "turned", "sample-1-1"};
constexpr dsp::Reaction fibrous = dsp::Reaction::extended;
constexpr dsp::Reaction dense = dsp::Reaction::local;
const SampleDescription flushTile{dense, SampleMounting::flush, Metres{0.6}};
const SampleDescription raisedPanel{dense, SampleMounting::raised, Metres{0.6}, Metres{0.45},
                                    millimetres(50)};

AbsorptionLab labWith(LabMaterial material, const SampleDescription& description, double sourceHeight = 0.5,
                      std::size_t seed = 1) {
    AbsorptionLab lab(seed);
    lab.sample() = {"Sample", 1, material, description};
    absorptionSettings(lab.session).geometry.sourceHeight = Metres{sourceHeight};
    return lab;
}

TEST(SampleKinds, EdgesAndExtendedReactionAreModelledAloneAndTogether) {
    SampleDescription framedFoam = flushTile;
    SampleDescription raisedFoam = raisedPanel;
    framedFoam.reaction = raisedFoam.reaction = fibrous;
    for (const auto& [material, description] : {std::pair{LabMaterial::lightFoam, SampleDescription{fibrous}},
                                                {LabMaterial::ceilingTile, {fibrous}},
                                                {LabMaterial::glassWool, flushTile},
                                                {LabMaterial::lightFoam, framedFoam},
                                                {LabMaterial::ceilingTile, framedFoam},
                                                {LabMaterial::carpet, raisedPanel},
                                                {LabMaterial::lightFoam, raisedFoam}}) {
        SCOPED_TRACE(titleOf(material) + ": " + descriptionText(description));
        AbsorptionLab lab = labWith(material, description);
        lab.measure(oneSample);
        const AbsorptionResult result = lab.evaluate();
        EXPECT_LT(lab.worstError(result), 0.025);
        EXPECT_EQ(trustedText(result.samples.front().thirds), "100 Hz to 10 kHz")
            << untrustedText(result.samples.front().thirds);
        EXPECT_THAT(spellingsOf(result.findings), IsEmpty());
        // Read as an infinite, locally reacting surface, each of them is far off.
        absorptionSettings(lab.session).findConstruction = false;
        lab.sample().description = {dense};
        EXPECT_GT(lab.worstError(lab.evaluate()), 0.04);
    }
}

TEST(SampleKinds, ASmallSampleAtObliqueIncidence) {
    AbsorptionLab lab = labWith(LabMaterial::glassWool, flushTile);
    absorptionSettings(lab.session).geometry.offset = Metres{0.35};
    lab.measure(oneSample);
    const AbsorptionResult result = lab.evaluate();
    EXPECT_LT(lab.worstError(result), 0.025);
    EXPECT_THAT(octaveTable(result).title, HasSubstr("33° incidence"));
}

TEST(SampleKinds, AWrongDescriptionIsNoticedAndCostsTrust) {
    AbsorptionLab lab = labWith(LabMaterial::glassWool, raisedPanel);
    lab.measure(oneSample);
    SampleDescription asFlush = raisedPanel;
    asFlush.mounting = SampleMounting::flush;
    for (const SampleDescription& wrong : {asFlush, SampleDescription{dense}}) {
        lab.sample().description = wrong;
        const AbsorptionResult result = lab.evaluate();
        EXPECT_THAT(spellingsOf(result.findings), testing::Contains("edge-waves"));
        for (const AbsorptionBand& band : result.samples.front().thirds)
            EXPECT_TRUE(!band.isTrusted() || std::abs(lab.error(band)) < band.uncertainty + 0.005)
                << band.frequency.value;
    }
}

TEST(SampleKinds, WithNothingSaidTheIntervalStillHolds) {
    const std::array materials{LabMaterial::glassWool, LabMaterial::lightFoam, LabMaterial::ceilingTile,
                               LabMaterial::carpet, LabMaterial::foam};
    double trusted = 0;
    double held = 0;
    double treble = 0;
    constexpr std::size_t runs = 45;
    for (std::size_t seed = 1; seed <= runs; ++seed) {
        const SampleDescription truth = std::array{SampleDescription{}, flushTile, raisedPanel}[seed % 3];
        AbsorptionLab lab =
            labWith(materials[seed % 5], truth, seed % 3 == 2 ? 0.5 : 0.4 + 0.6 * real(seed % 2), seed);
        absorptionSettings(lab.session).microphoneTolerance = AbsorptionSettings{}.microphoneTolerance;
        absorptionSettings(lab.session).sourceTolerance = AbsorptionSettings{}.sourceTolerance;
        lab.session.lab.room = seed % 4 == 0 ? LabRoom::ordinary : LabRoom::anechoic;
        lab.measure(oneSample);
        lab.sample().description = {};
        const AbsorptionResult result = lab.evaluate();
        for (const AbsorptionBand& band : std::span(result.samples.front().thirds).subspan(3, 17))
            if (band.isTrusted()) {
                ++trusted;
                held += std::abs(lab.error(band)) <= band.uncertainty ? 1 : 0;
                treble += band.frequency > Hertz{3000} ? 1 : 0;
            }
    }
    fmt::print("figure: {} of {} trusted bands, {:.1f} %; {} of {} from 3.15 kHz are trusted\n", held,
               trusted, 100 * held / trusted, treble, 5 * runs);
    EXPECT_GT(held / trusted, 0.9);
    EXPECT_GT(treble / (5 * runs), 0.95);
}

TEST(SampleKinds, ASecondHeightTellsTheReactionsApart) {
    for (const auto& [material, reaction] :
         {std::pair{LabMaterial::lightFoam, fibrous}, {LabMaterial::foam, dense}}) {
        AbsorptionLab lab = labWith(material, {.secondSourceHeight = Metres{1.2}}, 0.35);
        lab.measure(oneSample);
        // So that only the second height can tell.
        absorptionSettings(lab.session).findConstruction = false;
        EXPECT_THAT(untrustedText(lab.evaluate().samples.front().thirds),
                    HasSubstr("the sample's construction"));
        lab.measure({"second-height-1"});
        const AbsorptionResult result = lab.evaluate();
        EXPECT_EQ(result.samples.front().reaction, reaction);
        EXPECT_EQ(trustedText(result.samples.front().thirds), "100 Hz to 10 kHz");
        EXPECT_LT(lab.worstError(result), 0.015);
        EXPECT_THAT(spellingsOf(result.findings), IsEmpty());

        lab.sample().description.reaction = reaction == dense ? fibrous : dense;
        EXPECT_THAT(spellingsOf(lab.evaluate().findings), testing::Contains("second-height"));
    }
}

TEST(SampleKinds, EachSampleHasItsOwnHeights) {
    for (const Probe probe : {Probe::tetra, Probe::pu, Probe::pp}) {
        AbsorptionLab lab =
            labWith(LabMaterial::glassWool,
                    {.reaction = dense, .sourceHeight = Metres{0.4}, .microphoneHeight = millimetres(45)}, 1);
        lab.session = withProbe(lab.session, probe, millimetres(16), lab.session.microphone);
        lab.measure({"free-field"});
        if (probe == Probe::tetra)
            lab.measure({"turned"});
        lab.measure({"sample-1-1"});
        EXPECT_LT(lab.worstError(lab.evaluate()), 0.012) << titleOf(probe);
    }
}

TEST(SampleKinds, OneMicrophoneReadsEndlessAndSmallSamples) {
    for (const auto& [material, description, limit] :
         {std::tuple{LabMaterial::carpet, SampleDescription{dense}, 0.02},
          {LabMaterial::lightFoam, {fibrous}, 0.02},
          {LabMaterial::glassWool, flushTile, 0.04}}) {
        AbsorptionLab lab = labWith(material, description);
        lab.session = withProbe(lab.session, Probe::p, {}, {});
        absorptionSettings(lab.session).geometry = usualGeometry(Probe::p);
        lab.measure({"free-field", "sample-1-1"});
        const AbsorptionResult result = lab.evaluate();
        EXPECT_LT(lab.worstError(result, {Hertz{390}, Hertz{description.size ? 3200.0 : 8000.0}}), limit)
            << titleOf(material);
        EXPECT_THAT(spellingsOf(result.findings), IsEmpty());
        for (const AbsorptionBand& band : result.samples.front().thirds)
            EXPECT_TRUE(!band.isTrusted() || std::abs(lab.error(band)) < band.uncertainty + 0.015)
                << band.frequency.value;
        lab.sample().description = {};
        EXPECT_EQ(spellingsOf(lab.evaluate().findings).size(), description.size ? 1U : 0U);
    }
}

TEST(SampleKinds, ImpossibleDescriptionsAreRefusedWithTheReason) {
    const auto refused = [](const SampleDescription& description, Probe probe = Probe::tetra) {
        AbsorptionLab lab = labWith({}, description);
        lab.session = withProbe(lab.session, probe, {}, lab.session.microphone);
        return refusal([&] { validate(lab.session); });
    };
    EXPECT_THAT(refused({.mounting = SampleMounting::flush}),
                HasSubstr("\"Sample\": Edge diffraction cannot be modelled without"));
    EXPECT_THAT(refused({.size = Metres{1}}), HasSubstr("An infinite sample has no size"));
    EXPECT_THAT(refused({{}, SampleMounting::raised, Metres{1}}), HasSubstr("needs its thickness"));
    EXPECT_THAT(refused({{}, SampleMounting::raised, Metres{0.3}, {}, millimetres(50), millimetres(400)}),
                HasSubstr("as a panel"));
    EXPECT_THAT(refused({.thickness = millimetres(0.05)}), HasSubstr("The thickness is 0.05 mm"));
    EXPECT_THAT(refused({.airGap = millimetres(-5)}), HasSubstr("The air gap is -5 mm"));
    EXPECT_THAT(refused({.microphoneHeight = Metres{0.7}}), HasSubstr("must be below the source"));
    EXPECT_THAT(refused({.secondSourceHeight = Metres{0.6}}), HasSubstr("too similar"));
    EXPECT_THAT(refused({}, Probe::p), HasSubstr("Raise the microphone"));
    EXPECT_EQ(refused(raisedPanel), "nothing thrown");
}

TEST(SampleKinds, ALongEvaluationCanBeCancelled) {
    AbsorptionLab lab = labWith(LabMaterial::glassWool, {});
    lab.measure(oneSample);
    lab.sample().description = {{}, SampleMounting::raised, Metres{0.77}, {}, millimetres(40)};
    Progress progress;
    progress.cancel();
    EXPECT_THROW(evaluateAbsorption(lab.session, lab.analyses, {}, {}, progress), Cancelled);
}

TEST(SampleKinds, TheMaterialsTableIsForRandomIncidenceAndMarksWhatIsModelled) {
    AbsorptionLab lab = labWith(LabMaterial::lightFoam, {fibrous});
    absorptionSettings(lab.session).window = dsp::TimeWindow{.after = milliseconds(6)};
    lab.measure(oneSample);
    const AbsorptionResult result = lab.evaluate();
    const MetresPerSecond speed = speedOfSound(lab.session.temperature());
    const CsvRow row = parseCsv(materialsAsCsv(result, speed, true), {"material"}).at(0);
    EXPECT_EQ(row.text("from_model"), "63 125 250");
    EXPECT_EQ(row.text("incidence"), "random");
    for (const dsp::OctaveBand& octave : dsp::octaveBands({Hertz{63}, Hertz{8000}}, 1)) {
        // Paris's formula as a plain sum over angles and frequencies.
        double truth = 0;
        for (int f = 0; f < 20; ++f)
            for (int n = 0; n < 200; ++n) {
                const double cosine = (n + 0.5) / 200;
                const Hertz frequency =
                    octave.edges.low + (octave.edges.high - octave.edges.low) * ((f + 0.5) / 20);
                const Complex admittance =
                    virtualAdmittance(LabMaterial::lightFoam, frequency, speed)(cosine);
                truth += 2 * cosine * (1 - std::norm((cosine - admittance) / (cosine + admittance))) / 4000;
            }
        EXPECT_NEAR(row.number(fmt::format("{:g}", dsp::nominal(octave.centre).value)), truth, 0.025)
            << octave.centre.value;
    }
    const Table table = materialsTable(result, speed);
    EXPECT_THAT(table.rows.at(0).at(3).text, testing::EndsWith("*"));
    EXPECT_THAT(table.rows.at(0).at(4).text, testing::Not(testing::EndsWith("*")));
    EXPECT_THAT(ratingsTable(result).title, HasSubstr("estimate of αs"));
    EXPECT_THAT(octaveTable(result).title, HasSubstr("normal incidence"));
}

TEST(SampleKinds, EveryResolutionAndTheTextGiveTheSameTrustedRanges) {
    AbsorptionLab lab = labWith(LabMaterial::ceilingTile, {}, 0.6);
    // An open reaction leaves gaps in the trusted range.
    absorptionSettings(lab.session).findConstruction = false;
    lab.measure(oneSample);
    const SampleResult sample = lab.evaluate().samples.front();
    const std::vector<Band> runs = runsOf(sample.thirds, &AbsorptionBand::isTrusted);
    ASSERT_GT(runs.size(), 1U);
    for (const Band run : runs)
        EXPECT_THAT(trustedText(sample.thirds), HasSubstr(rangeText(run)));
    const AbsorptionBand octave = bandsOf(sample.positions, Resolution::octave).at(2);
    double mean = 0;
    for (const AbsorptionBand& third : sample.thirds)
        mean += octave.edges.contains(third.frequency) ? third.alpha / 3 : 0;
    EXPECT_NEAR(octave.alpha, mean, 1e-9);
    for (const Resolution resolution : {Resolution::octave, Resolution::narrow})
        for (const AbsorptionBand& band : bandsOf(sample.positions, resolution)) {
            const bool thirdsAre = std::ranges::all_of(sample.thirds, [&](const AbsorptionBand& third) {
                return third.isTrusted() ||
                       !(band.edges.contains(third.frequency) || third.edges.contains(band.frequency));
            });
            EXPECT_TRUE(band.isTrusted() == thirdsAre || !absorptionRange.contains(band.frequency))
                << band.frequency.value;
        }
}

} // namespace
} // namespace ambilab::test::sample_kinds_test
