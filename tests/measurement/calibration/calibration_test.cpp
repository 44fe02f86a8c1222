#include "measurement/calibration/codes.hpp"
#include "measurement/calibration/design/summary.hpp"
#include "measurement/calibration/settings.hpp"
#include "measurement/files/microphone_file.hpp"
#include "support/synthetic_rig.hpp"
#include "support/testing.hpp"

#include <algorithm>

namespace ambilab::test::calibration_test {
namespace {

constexpr Band patternBand{Hertz{200}, Hertz{8000}};
constexpr Band flatBand{Hertz{250}, Hertz{4000}};
constexpr std::size_t w = 0;
constexpr std::size_t y = 1;
constexpr std::size_t z = 2;
constexpr std::size_t x = 3;

double levelAt(const dsp::SpectrumMatrix& got, double hertz, std::size_t output, std::size_t direction) {
    return amplitudeLevel(std::abs(got(got.grid().nearestBin(Hertz{hertz}), output, direction))).value;
}

bool hasFinding(const lab::Calibration& calibration, lab::Code code) {
    return std::ranges::count(calibration.set.origin.findings, code, &lab::Finding::code) > 0;
}

class SeededMicrophone : public testing::TestWithParam<unsigned> {};

TEST_P(SeededMicrophone, TheMatrixReachesTheLimitAndIsFlat) {
    const unsigned seed = GetParam();
    const std::array rates{Hertz{44100}, Hertz{48000}, Hertz{96000}};
    SyntheticRig rig(seed, dsp::tetrahedron(millimetres(12 + seed % 5), seed % 4 == 0 ? 0.6 : 0.5),
                     rates[seed % 3]);
    rig.addUsualTakes();
    const Truth truth = rig.truth();
    const dsp::SpectrumMatrix got = rig.through(rig.calibrate().set.matrix, truth);
    EXPECT_LT(distanceFromLimit(got, truth, patternBand).value, 1);
    EXPECT_LT(levelSpan(got.spectrum(w, 0), got.grid(), flatBand).value, 1);
    EXPECT_LT(levelSpan(got.spectrum(x, 0), got.grid(), flatBand).value, 1);
}

TEST_P(SeededMicrophone, HorizontalTakesDoNotHarmZ) {
    SyntheticRig rig(GetParam());
    for (int step = 0; step < 8; ++step)
        rig.addDirection({Degrees{45.0 * step + 7.0 * GetParam()}, {}});
    const lab::Calibration calibration = rig.calibrate();
    const dsp::SpectrumMatrix got = rig.through(calibration.set.matrix, rig.truth());
    for (int hertz = 200; hertz <= 4000; hertz += 50)
        ASSERT_NEAR(levelAt(got, hertz, z, 2), levelAt(got, hertz, x, 0), 1.5) << hertz;
    EXPECT_TRUE(hasFinding(calibration, lab::codes::fewDirections));
}

INSTANTIATE_TEST_SUITE_P(Calibration, SeededMicrophone, testing::Range(1U, 9U));

TEST(Calibration, TheAxisMethodIsFlatOnEachAxisAndGainsFromCapsuleCalibration) {
    SyntheticRig rig(11);
    rig.addUsualTakes();
    lab::calibrationSettings(rig.session).design.method = lab::Method::axis;
    const Truth truth = rig.truth();
    const dsp::SpectrumMatrix plain = rig.through(rig.calibrate().set.matrix, truth);
    for (const auto& [output, direction] : {std::pair{w, 0U}, {x, 0U}, {y, 1U}, {z, 2U}}) {
        EXPECT_LT(
            levelSpan(plain.spectrum(output, direction), plain.grid(), {Hertz{400}, Hertz{10000}}).value, 0.5)
            << output;
        EXPECT_NEAR(levelAt(plain, 2000, output, direction), levelAt(plain, 2000, w, 0), 0.1);
    }
    lab::calibrationSettings(rig.session).design.matchCapsules = true;
    const lab::Calibration matched = rig.calibrate();
    EXPECT_LT(patternErrorAt(rig.through(matched.set.matrix, truth), truth, Hertz{200}),
              patternErrorAt(plain, truth, Hertz{200}) - Decibels{3});
    EXPECT_THAT(lab::summarise(matched).basis, HasSubstr("4 of the 10 takes could not be left out"));
}

TEST(Calibration, TheAxisMethodNamesTheTakeThatItLacks) {
    SyntheticRig rig(1);
    rig.addDirection(dsp::front);
    rig.addDirection(dsp::right);
    lab::calibrationSettings(rig.session).design.method = lab::Method::axis;
    EXPECT_THAT(refusal([&] { std::ignore = rig.calibrate(); }), HasSubstr("above or below"));
}

TEST(Calibration, TheFigureShownIsThatOfNewDirections) {
    SyntheticRig rig(5);
    rig.addUsualTakes();
    const lab::Calibration calibration = rig.calibrate();
    const lab::CalibrationSummary summary = lab::summarise(calibration);
    EXPECT_GT(summary.leftOut.directionError, summary.fitted.directionError);
    EXPECT_LT(summary.leftOut.directionError, summary.before.directionError / 5);
    EXPECT_NEAR(summary.leftOut.patternError.value, summary.idealCapsules.patternError.value, 0.5);
    EXPECT_THAT(calibration.set.origin.findings, IsEmpty());
}

TEST(Calibration, PreampGainsAreRemovedTypedInOrKept) {
    SyntheticRig rig(2);
    rig.preampGains = {1.3, 0.8, 1.0, 0.7, 1.0};
    rig.addUsualTakes();
    Truth truth = rig.truth();
    const auto distance = [&] {
        return distanceFromLimit(rig.through(rig.calibrate().set.matrix, truth), truth, patternBand).value;
    };
    EXPECT_LT(distance(), 1);

    for (std::size_t n = 0; n < 4; ++n)
        rig.session.takes[n].replaced = true;
    EXPECT_TRUE(hasFinding(rig.calibrate(), lab::codes::noPreampGains));
    EXPECT_GT(distance(), 10);
    for (std::size_t n = 0; n < 4; ++n)
        rig.session.typedGains.push_back(Decibels{30} + amplitudeLevel(rig.preampGains[n]));
    EXPECT_LT(distance(), 1);

    lab::calibrationSettings(rig.session).design.keepPreampGains = true;
    truth.responses.scale([&](std::size_t, std::size_t c, std::size_t) { return rig.preampGains[c]; });
    EXPECT_LT(distance(), 1);
}

TEST(Calibration, TheReferencesOwnResponseIsSubtracted) {
    SyntheticRig rig(3);
    rig.addUsualTakes();
    const auto treble = [&] {
        const dsp::SpectrumMatrix got = rig.through(rig.calibrate().set.matrix, rig.truth({dsp::front}));
        return levelAt(got, 6000, w, 0) - levelAt(got, 1000, w, 0);
    };
    const double flat = treble();
    // A reference that is said to be 3 dB hot means that the sound was 3 dB weaker than it heard.
    lab::calibrationSettings(rig.session).referenceCalibration.response = {
        {{Hertz{2000}, Decibels{0}}, {Hertz{4000}, Decibels{3}}}};
    EXPECT_NEAR(treble() - flat, -3, 0.05);
    rig.session.referenceMode = lab::ReferenceMode::none;
    EXPECT_GT(treble() - flat, 1);
    EXPECT_TRUE(hasFinding(rig.calibrate(), lab::codes::noReference));
}

TEST(Calibration, DiffuseEqualisationFlattensThePowerOverAllDirections) {
    SyntheticRig rig(4);
    rig.addUsualTakes();
    lab::calibrationSettings(rig.session).design.equalisation = lab::Equalisation::diffuse;
    const dsp::SpectrumMatrix got = rig.through(rig.calibrate().set.matrix, rig.truth());
    dsp::Spectrum total(got.bins());
    for (std::size_t bin = 0; bin < total.size(); ++bin)
        total[bin] = std::sqrt(dsp::energy(got.at(bin)));
    EXPECT_LT(levelSpan(total, got.grid(), {Hertz{400}, Hertz{10000}}).value, 0.4);
}

TEST(Calibration, ALevelThatChangesMidwayIsEvenedOut) {
    SyntheticRig rig(6);
    rig.addUsualTakes();
    for (std::size_t take = 9; take < rig.recordings.size(); ++take)
        for (dsp::Samples& channel : rig.recordings[take].channels)
            for (double& sample : channel)
                sample *= 1.41;
    const lab::Calibration calibration = rig.calibrate();
    const Truth truth = rig.truth();
    EXPECT_LT(distanceFromLimit(rig.through(calibration.set.matrix, truth), truth, patternBand).value, 1.1);
}

TEST(Calibration, ARingGivesTheHarmonicsThatItSees) {
    SyntheticRig rig(7, lab::findMicrophone("ring5"));
    rig.addPreampTakes();
    std::vector<dsp::Direction> between;
    for (int azimuth = 0; azimuth < 360; azimuth += 30) {
        rig.addDirection({Degrees{1.0 * azimuth}, {}});
        between.push_back({Degrees{azimuth + 15.0}, {}});
    }
    lab::calibrationSettings(rig.session).design.order = 2;
    const lab::FilterSet set = rig.calibrate().set;
    EXPECT_THAT(set.silentOutputs, ElementsAre("Z", "T", "R", "S"));
    EXPECT_THAT(set.matrix.packed().channels[z], testing::Each(0));
    const Truth truth = rig.truth(between);
    EXPECT_LT(
        distanceFromLimit(rig.through(set.matrix, truth), truth, {Hertz{1000}, Hertz{4000}}, {0, 1, 3, 4, 8})
            .value,
        1);
}

} // namespace
} // namespace ambilab::test::calibration_test
