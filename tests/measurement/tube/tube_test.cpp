#include "measurement/absorption/virtual_materials.hpp"
#include "measurement/catalogue/sessions.hpp"
#include "measurement/procedure/session_checks.hpp"
#include "measurement/procedure/session_report.hpp"
#include "measurement/tube/evaluate.hpp"
#include "measurement/tube/job.hpp"
#include "support/judge.hpp"
#include "support/production_line.hpp"
#include "support/testing.hpp"

namespace ambilab::test::tube_test {
namespace {

using namespace lab;

class VirtualTube : public testing::Test {
protected:
    VirtualTube() {
        session.sweep.duration = Seconds{0.8};
        session.sweep.tail = Seconds{0.2};
        session.givenTemperature = Celsius{22};
    }

    CheckedSession measured(const Mishap& mishap = {}, LabFault fault = LabFault::none) {
        const Path place = scratch / std::to_string(++sessions);
        SessionFolder::create(place, session);
        measureOpenSteps(place, fault, mishap);
        return loadAndCheck(place, progress);
    }

    static std::vector<std::string> codesIn(const CheckedSession& checked) {
        std::vector<std::string> spellings;
        for (const Finding& finding : checked.findings)
            spellings.push_back(spellingOf(finding.code));
        return spellings;
    }

    [[nodiscard]] double errorOf(const AbsorptionBand& band, std::size_t sample = 0) const {
        return std::abs(band.alpha - trueAbsorption(tubeSettings(session).samples[sample].material,
                                                    band.edges, speedOfSound(session.temperature())));
    }

    void expectRight(const CheckedSession& checked, double lowest, double highest) {
        EXPECT_THAT(codesIn(checked), IsEmpty());
        const std::vector<AbsorptionBand> thirds = evaluateTube(checked, progress).samples.at(0).thirds;
        ASSERT_EQ(thirds.size(), dsp::octaveBands({Hertz{lowest}, Hertz{highest}}, 3).size());
        EXPECT_EQ(dsp::nominal(thirds.front().frequency).value, lowest);
        for (const AbsorptionBand& band : thirds) {
            EXPECT_TRUE(band.isTrusted()) << band.frequency.value;
            EXPECT_LT(errorOf(band), 0.01) << band.frequency.value;
        }
        EXPECT_EQ(evaluateSession(checked, {}, progress).verdict(), Verdict::pass);
    }

    Scratch scratch;
    Progress progress;
    Session session = newTubeSession();
    int sessions = 0;
};

TEST_F(VirtualTube, SweepsNoiseAndOneMovedMicrophoneGiveTheTruth) {
    expectRight(measured(), 500, 2500);
    tubeSettings(session).useNoise = true;
    expectRight(measured(), 500, 2500);
    session = withTubeMicrophones(session, true);
    expectRight(measured(), 500, 2500);
}

TEST_F(VirtualTube, TwoTubesJoinIntoOneCurveThatIsRated) {
    tubeSettings(session).tubes = {
        {{dsp::TubeShape::square, millimetres(100), millimetres(150), millimetres(100)}},
        {{dsp::TubeShape::round, millimetres(29), millimetres(20), millimetres(35)}}};
    tubeSettings(session).samples[0].reaction = dsp::Reaction::local;
    tubeSettings(session).samples[0].requirement = "class B; 250: 0.5";
    const CheckedSession checked = measured();
    expectRight(checked, 160, 5000);
    const TubeSampleResult wool = evaluateTube(checked, progress).samples.at(0);
    EXPECT_NEAR(wool.fit.value().construction.resistivity.value, 20e3, 2e3);
    EXPECT_NEAR(wool.fit->construction.thickness.value, 0.05, 0.003);
    EXPECT_NEAR(wool.material.curves.back().at(Hertz{250})->alpha, 0.642, 0.02) << "Thomasson's αs";
    EXPECT_TRUE(wool.rating.value().isTrusted);

    CheckedSession demanding = checked;
    tubeSettings(demanding.session).samples[0].requirement = "250: 0.8";
    EXPECT_EQ(evaluateSession(demanding, {}, progress).verdict(), Verdict::fail);
}

TEST_F(VirtualTube, ARequirementOutsideItsRangeStaysOpen) {
    tubeSettings(session).samples[0].requirement = "class D";
    EXPECT_EQ(evaluateSession(measured(), {}, progress).verdict(), Verdict::incomplete);
}

TEST_F(VirtualTube, TheIntervalsHoldTheTruthInMostBands) {
    using enum LabMaterial;
    tubeSettings(session).samples = {{"a", 1, glassWool}, {"b", 1, carpet}, {"c", 1, microperforated}};
    double held = 0;
    double bands = 0;
    for (std::size_t seed = 1; seed <= 16; ++seed) {
        session.lab.rigSeed = session.lab.microphoneSeed = seed;
        Dice dice(seed);
        const Metres width = millimetres(dice.between(29, 100));
        tubeSettings(session).tubes[0].geometry = {
            seed % 3 == 0 ? dsp::TubeShape::square : dsp::TubeShape::round, width,
            width * dice.between(0.6, 1.5), width * dice.between(0.7, 2)};
        session.skippedSteps =
            seed % 2 == 0 ? std::vector<std::string>{"empty-1"} : std::vector<std::string>{};
        const CheckedSession checked = measured();
        EXPECT_THAT(codesIn(checked), IsEmpty()) << seed;
        for (std::size_t sample = 0; sample < 3; ++sample)
            for (const TubeResult result = evaluateTube(checked, progress, sample);
                 const AbsorptionBand& band : result.samples.at(0).thirds) {
                ++bands;
                held += errorOf(band, sample) <= band.uncertainty ? 1 : 0;
            }
    }
    EXPECT_GT(reported("Virtual tubes: bands", bands), 300);
    EXPECT_THAT(reported("Virtual tubes: share of intervals that hold the truth", held / bands),
                AllOf(testing::Ge(0.9), testing::Le(0.99)));
}

TEST_F(VirtualTube, TheSpecimensSpreadEntersTheUncertainty) {
    tubeSettings(session).samples[0].material = LabMaterial::carpet;
    const AbsorptionBand one = evaluateTube(measured(), progress).samples.at(0).thirds.back();
    tubeSettings(session).samples[0].specimens = 4;
    const AbsorptionBand four = evaluateTube(measured(), progress).samples.at(0).thirds.back();
    EXPECT_GT(four.spread, 0.003);
    EXPECT_NEAR(four.uncertainty, std::hypot(one.uncertainty, 1.96 * four.spread / std::sqrt(3.0)), 0.002);
}

TEST_F(VirtualTube, EachMistakeIsNamed) {
    const auto in = [](const std::string& step, const std::function<void(dsp::Signal&)>& spoil) -> Mishap {
        return [=](RecordedTake& made) {
            if (made.take.step.starts_with(step))
                spoil(made.recording);
        };
    };
    const auto swap = [](dsp::Signal& take) { std::swap(take.channels[0], take.channels[1]); };
    EXPECT_THAT(codesIn(measured(in("specimen", swap))), ElementsAre("exchanged-channels"));
    EXPECT_THAT(codesIn(measured(in("", swap))), testing::Contains("exchanged-channels"));
    EXPECT_THAT(codesIn(measured(in(
                    "specimen",
                    [](dsp::Signal& take) { take.channels[1] = whiteNoise(1, take.frames()).channels[0]; }))),
                ElementsAre("low-coherence"));
    EXPECT_THAT(
        codesIn(measured(in("specimen", [](dsp::Signal& take) { take.channels[1] = take.channels[0]; }))),
        ElementsAre("copied-inputs"));
    EXPECT_THAT(codesIn(measured(in("specimen",
                                    [](dsp::Signal& take) {
                                        std::ranges::transform(take.channels[1], take.channels[1].begin(),
                                                               std::negate{});
                                    }))),
                ElementsAre("inverted-polarity"));
    dsp::Signal first;
    EXPECT_THAT(codesIn(measured([&](RecordedTake& made) {
                    if (made.take.step == "exchanged-1")
                        first = made.recording;
                    if (made.take.step == "straight-1")
                        made.recording = first;
                })),
                ElementsAre("no-exchange"));
    EXPECT_THAT(codesIn(measured([&](RecordedTake& made) {
                    if (made.take.step == "straight-1")
                        first = made.recording;
                    if (made.take.step == "empty-1")
                        made.recording = first;
                })),
                ElementsAre("empty-tube-absorbs"));
    expectRight(measured({}, LabFault::invertedCable), 500, 2500);
}

TEST_F(VirtualTube, ATemperatureThatDoesNotFitIsNamedAndRepaired) {
    session.givenTemperature = Celsius{34};
    CheckedSession checked = measured();
    checked.session.givenTemperature = Celsius{18};
    EXPECT_THAT(repairAll(checked.session, checked.analyses).at(0).message, HasSubstr("and not 18 °C"));
    EXPECT_NEAR(checked.session.temperature().value, 34, 4);
}

TEST_F(VirtualTube, WithoutACalibrationTheIntervalStillHoldsAndNothingIsValid) {
    session.skippedSteps = {"straight-1", "exchanged-1", "empty-1"};
    const CheckedSession checked = measured();
    EXPECT_THAT(codesIn(checked), ElementsAre("no-tube-calibration"));
    for (const TubeResult result = evaluateTube(checked, progress);
         const AbsorptionBand& band : result.samples.at(0).thirds)
        EXPECT_LT(errorOf(band), band.uncertainty);
    EXPECT_NE(evaluateSession(checked, {}, progress).verdict(), Verdict::pass);
}

} // namespace
} // namespace ambilab::test::tube_test
