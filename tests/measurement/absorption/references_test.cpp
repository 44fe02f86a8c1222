#include "measurement/absorption/evaluate.hpp"
#include "measurement/absorption/references.hpp"
#include "measurement/absorption/report_text.hpp"
#include "measurement/absorption/settings.hpp"
#include "measurement/absorption/take_kinds.hpp"
#include "measurement/catalogue/sessions.hpp"
#include "measurement/files/text_file.hpp"
#include "measurement/procedure/session_checks.hpp"
#include "measurement/procedure/session_report.hpp"
#include "measurement/procedure/step.hpp"
#include "measurement/session/session_json.hpp"
#include "support/absorption_lab.hpp"
#include "support/testing.hpp"

#include <algorithm>
#include <functional>
#include <regex>

namespace ambilab::test::references_test {
using namespace lab;
namespace {

/// Concrete, on which a gain shows most, and foam.
AbsorptionLab labOfTwo(std::size_t seed = 1) {
    AbsorptionLab lab(seed);
    absorptionSettings(lab.session).samples = {{"Concrete", 1, LabMaterial::concrete, {dsp::Reaction::local}},
                                               {"Foam", 1, LabMaterial::foam, {dsp::Reaction::local}}};
    return lab;
}

void change(AbsorptionLab& lab, const std::string& step, const std::function<void(dsp::Signal&)>& edit) {
    auto& analysis = lab.analyses.at(lab.session.takeFor(step)->number);
    TakeAnalysis changed = *analysis;
    edit(changed.inputs->around);
    analysis = std::make_shared<const TakeAnalysis>(changed);
}

void amplify(AbsorptionLab& lab, const std::string& step, Decibels gain) {
    change(lab, step, [&](dsp::Signal& signal) {
        for (dsp::Samples& channel : signal.channels)
            for (double& sample : channel)
                sample *= amplitudeRatio(gain);
    });
}

void exchange(AbsorptionLab& lab, const std::string& a, const std::string& b) {
    std::swap(lab.analyses.at(lab.session.takeFor(a)->number),
              lab.analyses.at(lab.session.takeFor(b)->number));
}

std::string tableOfFirst(const AbsorptionLab& lab) {
    AbsorptionResult result = lab.evaluate();
    result.samples.resize(1);
    return absorptionAsCsv(result, Resolution::third, true);
}

Report reportOf(const AbsorptionLab& lab) {
    const Scratch scratch;
    Progress progress;
    return makeReport({scratch / "", lab.session, lab.analyses, lab.check()}, {}, progress);
}

void expectNoFalseConfidence(const AbsorptionLab& lab, const AbsorptionResult& result) {
    for (const SampleResult& sample : result.samples)
        for (const AbsorptionBand& band : sample.thirds)
            EXPECT_TRUE(!band.isTrusted() ||
                        std::abs(lab.error(band, sample.index)) < band.uncertainty + 0.005)
                << sample.name << ", " << band.frequency.value;
}

TEST(References, ANewFreeFieldServesOnlyWhatFollowsIt) {
    for (const bool turnedToo : {false, true}) {
        AbsorptionLab lab = labOfTwo();
        lab.measure({"free-field", "turned", "free-field-again", "plate", "sample-1-1"});
        const std::string before = tableOfFirst(lab);
        lab.session.sweep.amplitude *= 1.25;
        lab.session.lab.room = LabRoom::ordinary;
        lab.measure({"free-field"}, LabFault::gainChange);
        if (turnedToo)
            lab.measure({"turned"}, LabFault::gainChange);
        lab.measure({"sample-2-1"}, LabFault::gainChange);
        amplify(lab, "free-field", Decibels{2});
        if (turnedToo)
            amplify(lab, "turned", Decibels{2});

        EXPECT_EQ(tableOfFirst(lab), before);
        const AbsorptionResult result = lab.evaluate();
        EXPECT_THAT(spellingsOf(result.findings), IsEmpty());
        for (const AbsorptionBand& band : std::span(result.samples.at(1).thirds).subspan(5))
            EXPECT_NEAR(lab.error(band, 1), 0, 0.02) << band.frequency.value;
    }
}

TEST(References, SettingARetakeAsideBringsTheEarlierTakeBack) {
    AbsorptionLab lab = labOfTwo();
    lab.measure({"free-field", "turned", "sample-1-1"});
    const std::string before = tableOfFirst(lab);
    lab.measure({"sample-1-1"}, LabFault::nearReflector);
    EXPECT_NE(tableOfFirst(lab), before);
    lab.session = withStepSkipped(lab.session, {"sample-1-1"});
    EXPECT_EQ(tableOfFirst(lab), before);
    EXPECT_THAT(lab.session.skippedSteps, IsEmpty());
    lab.session = withStepSkipped(lab.session, {"sample-1-1"});
    EXPECT_THAT(lab.session.skippedSteps, ElementsAre("sample-1-1"));
    EXPECT_EQ(lab.session.takeFor("sample-1-1"), nullptr);
}

TEST(References, AFaultyFreeFieldStaysAnErrorUntilItsRepeatIsChosen) {
    AbsorptionLab lab = labOfTwo();
    lab.measure({"free-field"}, LabFault::clipping);
    lab.measure({"turned", "sample-1-1", "free-field"});
    const Findings findings = lab.check();
    ASSERT_THAT(spellingsOf(findings), ElementsAre("clipped"));
    lab.session = repaired(lab.session, findings.front().repair.value());
    EXPECT_THAT(lab.check(), IsEmpty());
    EXPECT_LT(lab.worstError(lab.evaluate()), 0.01);
}

TEST(References, ASessionOfTheFirstReleaseIsBoundAndDescribed) {
    const Scratch scratch;
    std::filesystem::copy(fixture("release-0.1/absorption"), scratch / "old",
                          std::filesystem::copy_options::recursive);
    Progress progress;
    const auto table = [&] {
        const CheckedSession checked = loadAndCheck(scratch / "old", progress);
        return absorptionAsCsv(evaluateAbsorption(checked.session, checked.analyses, {}, {}, progress), {},
                               true);
    };
    const std::string before = table();
    {
        // Any recording will do as the later free field, since it must not be used.
        SessionFolder folder = openSession(scratch / "old");
        Take retake = *folder.session().takeFor("free-field");
        retake.files = folder.session().takeFor("plate")->files;
        folder.addTakes({retake});
    }
    std::string json = readText(scratch / "old/session.json");
    json = std::regex_replace(json, std::regex(R"re("(set_aside|samples_described|description)")re"),
                              "\"unknown_$1\"");
    overwrite(scratch / "old/session.json", json);
    EXPECT_EQ(table(), before);

    overwrite(scratch / "old/session.json",
              std::regex_replace(readText(fixture("release-0.1/absorption/session.json")),
                                 std::regex(R"("reaction": "local")"),
                                 R"("reaction": "extended", "sample_size_m": 0.8)"));
    const Session old = readSession(scratch / "old");
    for (const Sample& sample : absorptionSettings(old).samples)
        EXPECT_EQ(sample.description,
                  (SampleDescription{dsp::Reaction::extended, SampleMounting::unknown, Metres{0.8}}));
}

TEST(RigChecks, TheRepeatedFreeFieldShowsAMovedGain) {
    AbsorptionLab lab = labOfTwo();
    lab.measure({"free-field", "turned", "free-field-again", "sample-1-1", "sample-2-1"});
    EXPECT_THAT(spellingsOf(lab.evaluate().findings), IsEmpty());
    for (const char* step : {"turned", "free-field-again"})
        amplify(lab, step, Decibels{1});
    const AbsorptionResult result = lab.evaluate();
    EXPECT_THAT(spellingsOf(result.findings), ElementsAre("free-field-moved"));
    EXPECT_GT(lab.worstError(result), 0.15);
    EXPECT_EQ(trustedText(result.samples.front().thirds), "no band");
    expectNoFalseConfidence(lab, result);

    AbsorptionLab knob = labOfTwo();
    knob.measure({"free-field"});
    knob.measure({"turned", "free-field-again", "sample-1-1", "sample-2-1"}, LabFault::gainChange);
    EXPECT_THAT(knob.check().at(0).message, HasSubstr("by 2.00 dB at one input"));
    expectNoFalseConfidence(knob, knob.evaluate());

    knob.measure({"free-field", "turned"});
    knob.measure({"free-field-again"}, LabFault::wrongAim);
    EXPECT_THAT(spellingsOf(knob.check()), testing::Contains("wrong-direction"));
}

TEST(RigChecks, ThePlateFitsASmallGainAndFailsTheReportWithALargeOne) {
    AbsorptionLab lab = labOfTwo();
    lab.measure({"free-field", "turned", "plate", "sample-1-1", "sample-2-1"});
    EXPECT_NE(reportOf(lab).evaluation.validity(), Verdict::fail);
    amplify(lab, "turned", Decibels{1});
    const AbsorptionResult mended = lab.evaluate();
    // The plate's own α of 0.012 is taken for a gain too.
    EXPECT_NEAR(amplitudeLevel(mended.plates.at(0).gain).value, 1.05, 0.03);
    EXPECT_LT(lab.worstError(mended), 0.02);
    EXPECT_THAT(spellingsOf(mended.findings), ElementsAre("plate-check"));
    expectNoFalseConfidence(lab, mended);
    EXPECT_NE(reportOf(lab).evaluation.validity(), Verdict::fail);

    amplify(lab, "turned", Decibels{0.9});
    const AbsorptionResult spoilt = lab.evaluate();
    EXPECT_NEAR(spoilt.plates.at(0).worstAlpha, 0.36, 0.02);
    expectNoFalseConfidence(lab, spoilt);
    const Report report = reportOf(lab);
    EXPECT_EQ(report.evaluation.validity(), Verdict::fail);
    EXPECT_EQ(report.evaluation.criteria.at(0).key, "plate");
    EXPECT_EQ(report.evaluation.criteria.at(0).state, report.evaluation.criteria.at(1).state);
}

TEST(RigChecks, ThePlateIsReadByTheSamplesMethodAndMustBeHard) {
    AbsorptionLab lab = labOfTwo(3);
    lab.measure({"free-field", "turned", "plate", "sample-1-1", "sample-2-1"});
    absorptionSettings(lab.session).method = AbsorptionMethod::thesis;
    const AbsorptionResult simple = lab.evaluate();
    EXPECT_NEAR(bandsOf(std::span(&simple.plates.at(0).curve, 1), {}).at(7).alpha,
                simple.samples.front().thirds.at(7).alpha, 0.01);
    EXPECT_GT(lab.worstError(simple), 0.05);

    absorptionSettings(lab.session).method = AbsorptionMethod::exact;
    exchange(lab, "plate", "sample-2-1");
    const PlateCheck plate = lab.evaluate().plates.at(0);
    EXPECT_FALSE(plate.passes);
    EXPECT_EQ(plate.gain, 1);
    EXPECT_EQ(plate.heightCorrection, Metres{});
}

AbsorptionLab measuredWith(Probe probe, LabMaterial material, std::size_t seed = 1) {
    AbsorptionLab lab(seed);
    lab.session = withProbe(lab.session, probe, {}, lab.session.microphone);
    absorptionSettings(lab.session).geometry = usualGeometry(probe);
    lab.sample().material = material;
    lab.measure({"free-field"});
    if (probe == Probe::tetra)
        lab.measure({"turned"});
    lab.measure({"sample-1-1"});
    return lab;
}

TEST(MixUps, ExchangedAndRepeatedTakesAreNamedForEveryProbe) {
    for (const Probe probe : {Probe::tetra, Probe::pu, Probe::pp, Probe::p})
        for (const LabMaterial material :
             {LabMaterial::glassWool, LabMaterial::carpet, LabMaterial::ceilingTile}) {
            SCOPED_TRACE(titleOf(probe) + ", " + titleOf(material));
            AbsorptionLab lab = measuredWith(probe, material);
            EXPECT_THAT(spellingsOf(lab.check()), IsEmpty());
            exchange(lab, "free-field", "sample-1-1");
            EXPECT_THAT(spellingsOf(lab.check()), testing::Contains("takes-exchanged"));
            lab.analyses.at(1) = lab.analyses.at(lab.session.takes.size());
            EXPECT_THAT(spellingsOf(lab.check()), ElementsAre("same-take"));
        }
    AbsorptionLab lab = measuredWith(Probe::tetra, LabMaterial::glassWool);
    exchange(lab, "free-field", "turned");
    EXPECT_THAT(lab.check().at(0).message, HasSubstr("not turned back"));
}

TEST(MixUps, SwappedChannelsAreNamed) {
    const auto swap = [](dsp::Signal& signal) { std::swap(signal.channels.front(), signal.channels.back()); };
    for (const LabMaterial material : {LabMaterial::glassWool, LabMaterial::carpet}) {
        for (const Probe probe : {Probe::tetra, Probe::pu, Probe::pp}) {
            AbsorptionLab lab = measuredWith(probe, material);
            change(lab, "sample-1-1", swap);
            EXPECT_THAT(spellingsOf(lab.check()), ElementsAre("probe-swapped")) << titleOf(probe);
        }
        AbsorptionLab both = measuredWith(Probe::pu, material);
        AbsorptionLab pair = measuredWith(Probe::pp, material);
        const double pairsError = pair.worstError(pair.evaluate());
        for (const char* step : {"free-field", "sample-1-1"}) {
            change(both, step, swap);
            change(pair, step, swap);
        }
        EXPECT_THAT(both.check().at(0).message, HasSubstr("pressure comes first"));
        // A pair may be connected either way round.
        const AbsorptionResult result = pair.evaluate();
        EXPECT_THAT(spellingsOf(result.findings), testing::Contains("estimated-spacing"));
        EXPECT_NEAR(pair.worstError(result), pairsError, 1e-3);
    }
}

TEST(RigChecks, TheEchoesOfNoiseWidenTheInterval) {
    double trusted = 0;
    double held = 0;
    for (std::size_t seed = 1; seed <= 12; ++seed) {
        AbsorptionLab lab(seed);
        lab.session = withProbe(lab.session, Probe::pu, {}, {});
        lab.session.lab.room = LabRoom::ordinary;
        lab.session.sweep.duration = Seconds{3};
        AbsorptionSettings& settings = absorptionSettings(lab.session);
        settings.useNoise = true;
        settings.geometry = {.sourceHeight = Metres{0.33}, .nearestSurface = Metres{0.7 + 0.15 * real(seed)}};
        lab.sample() = {
            "Sample", 1, seed % 2 == 0 ? LabMaterial::foam : LabMaterial::glassWool, {dsp::Reaction::local}};
        lab.measure({"free-field", "sample-1-1"});
        const AbsorptionResult result = lab.evaluate();
        EXPECT_THAT(spellingsOf(result.findings), ElementsAre("no-window"));
        for (const AbsorptionBand& band : result.samples.front().thirds) {
            trusted += band.isTrusted() ? 1 : 0;
            held += band.isTrusted() && std::abs(lab.error(band)) <= band.uncertainty ? 1 : 0;
        }
    }
    fmt::print("figure: {} of {} trusted bands, {:.1f} %\n", held, trusted, 100 * held / trusted);
    EXPECT_GT(trusted, 100);
    EXPECT_GT(held / trusted, 0.9);
}

} // namespace
} // namespace ambilab::test::references_test
