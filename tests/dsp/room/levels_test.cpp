#include "dsp/room/background.hpp"
#include "dsp/room/interaural.hpp"
#include "dsp/room/strength.hpp"
#include "support/judge.hpp"
#include "support/room_responses.hpp"
#include "support/testing.hpp"

#include <cmath>

namespace ambilab::test::levels_test {

namespace {

/// Octaves so wide that one decay's own randomness is a few tenths of a decibel.
constexpr Band wideOctaves{Hertz{1500}, Hertz{10000}};

TEST(Strength, ADiffuseFieldGivesTheClosedFormAndAThirdOfItsLateEnergyIsLateral) {
    const DiffuseDecay room{.time = Seconds{1.5}, .floor = 1e-4, .channels = 4};
    dsp::Signal response = room.response();
    addPulse(response, {}, 0.5);
    dsp::Signal reference = DiffuseDecay{.amplitude = 0}.response();
    addPulse(reference, {}, 2);
    std::vector<dsp::RoomBand> bands = dsp::roomParameters(response, wideOctaves);
    dsp::addStrength(bands, response, {reference, Metres{2.5}});
    ASSERT_EQ(bands.size(), 3U);
    double worst = 0;
    const double late = room.energy() * std::pow(10.0, -6 * 0.08 / 1.5) / 3;
    for (const dsp::RoomBand& band : bands) {
        worst = worseOf(worst,
                        std::abs((band.strength.value() - powerLevel((room.energy() + 0.25) / 0.25)).value));
        worst = worseOf(worst, std::abs((band.lateLateralLevel.value() - powerLevel(late / 0.25)).value));
    }
    EXPECT_LE(reported("G and late lateral level against the closed form (dB)", worst), 0.5);
    EXPECT_LT(dsp::reflectedShare(reference), 0.01);
    EXPECT_GT(dsp::reflectedShare(response), 0.3);
}

TEST(Iacc, EarsThatShareAPartOfTheirSoundHaveThatCorrelationWhateverTheDelay) {
    double worst = 0;
    for (const double shared : {1.0, 0.8, 0.5}) {
        dsp::Signal ears = DiffuseDecay{.channels = 2}.response();
        for (std::size_t n = 30; n < ears.frames(); ++n)
            ears.channels[1][n] = 3 * (std::sqrt(1 - shared * shared) * ears.channels[1][n] -
                                       shared * ears.channels[0][n - 30]);
        std::vector<dsp::RoomBand> bands = dsp::roomParameters({ears.rate, {ears.channels[0]}}, wideOctaves);
        dsp::addInterauralCorrelation(bands, ears);
        for (const dsp::RoomBand& band : bands)
            for (const double found : {band.earlyCorrelation.value(), band.lateCorrelation.value()})
                worst = worseOf(worst, std::abs(found - shared));
    }
    // 80 ms of the octave at 2 kHz hold some 200 independent values, so an estimate scatters by 0.05.
    EXPECT_LE(reported("IACC against the closed form", worst), 0.1);
}

TEST(Iacc, TwoPulsesGiveTheClosedFormAndNoDelayBeyondAMillisecondCounts) {
    const auto correlation = [](Seconds interaural, double second) {
        dsp::Signal ears = DiffuseDecay{.amplitude = 1e-4, .floor = 0, .channels = 2}.response();
        ears.channels[0][960] = ears.channels[1][960 + framesIn(interaural, ears.rate)] = 1;
        ears.channels[1][2400] = second;
        std::vector<dsp::RoomBand> bands{{.edges = {Hertz{2818}, Hertz{5623}}, .d50 = 1}};
        dsp::addInterauralCorrelation(bands, ears);
        return bands.front().earlyCorrelation.value();
    };
    EXPECT_NEAR(correlation(milliseconds(0.6), 0.75), 0.8, 0.005);
    EXPECT_LT(correlation(milliseconds(3), 0), 0.02);
}

dsp::Signal toneOf(double hertz, double rms) {
    dsp::Signal tone = dsp::silence(Hertz{48000}, 1, 96000);
    for (std::size_t n = 0; n < tone.frames(); ++n)
        tone.channels[0][n] = rms * std::sqrt(2.0) * std::sin(2 * pi * hertz * real(n) / 48000);
    return tone;
}

TEST(Background, AHumHasItsLevelAndItsRatings) {
    const Decibels calibration = dsp::calibrationFrom(toneOf(1000, 0.1), Decibels{94});
    EXPECT_NEAR(calibration.value, 114, 0.02);
    const auto octaves = dsp::noiseOctaves(toneOf(125, amplitudeRatio(Decibels{48 - 114})), calibration,
                                           {Hertz{20}, Hertz{20000}});
    ASSERT_EQ(octaves.size(), 9U);
    EXPECT_NEAR(octaves[2].level.value, 48, 0.05);
    EXPECT_NEAR(dsp::aWeightedLevel(octaves).value, 48 - 16.1, 0.3);
    // The published curves NR 30 and NC 30 pass 125 Hz at 48.1 dB and at 48 dB.
    EXPECT_NEAR(dsp::noiseRating(octaves).value, 29.9, 0.1);
    EXPECT_NEAR(dsp::noiseCriterion(octaves).value, 30, 0.1);
    EXPECT_EQ(dsp::noiseRating(octaves).octave.value, 125);
    EXPECT_NEAR(dsp::noiseCriterion({{Hertz{1000}, Decibels{43.5}}}).value, 42.5, 1e-9);
}

TEST(Background, OnlyASteadyToneCalibrates) {
    const auto refused = [](const dsp::Signal& tone) {
        return refusal([&] { dsp::calibrationFrom(tone, Decibels{94}); });
    };
    EXPECT_THAT(refused(whiteNoise(1, 96000)), HasSubstr("does not hold"));
    EXPECT_THAT(refused(toneOf(1000, 0)), HasSubstr("silent"));
    dsp::Signal fading = toneOf(1000, 0.1);
    dsp::fade(fading.channels[0], 0, 20000);
    EXPECT_THAT(refused(fading), HasSubstr("steady"));
}

} // namespace

} // namespace ambilab::test::levels_test
