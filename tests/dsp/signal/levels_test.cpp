#include "dsp/core/statistics.hpp"
#include "dsp/signal/deconvolution.hpp"
#include "dsp/signal/levels.hpp"
#include "dsp/signal/sweep.hpp"
#include "dsp/signal/sweep_harmonics.hpp"

#include <cmath>
#include <gtest/gtest.h>
#include <numeric>
#include <random>
#include <utility>

namespace ambilab::test::levels_test {
namespace {

dsp::Signal toneInNoise(Hertz rate, double frequency, double peak, double noise) {
    std::mt19937 engine(3);
    std::normal_distribution<double> normal;
    dsp::Signal signal = dsp::silence(rate, 1, framesIn(Seconds{3}, rate));
    for (std::size_t n = 0; n < signal.frames(); ++n)
        signal.channels[0][n] =
            peak * std::sin(2 * pi * frequency * real(n) / rate.value) + noise * normal(engine);
    return signal;
}

TEST(Levels, TheAWeightingHasItsTabulatedValues) {
    // By the third octave's number, of which 1 kHz is 30.
    for (const auto& [band, decibels] : {std::pair{13, -50.5},
                                         {15, -39.4},
                                         {20, -19.1},
                                         {24, -8.6},
                                         {30, 0.0},
                                         {34, 1.3},
                                         {40, -2.5},
                                         {43, -9.3}})
        EXPECT_NEAR(powerLevel(dsp::aWeighting(Hertz{std::pow(10, band / 10.0)})).value, decibels, 0.05)
            << band;
}

TEST(Levels, APowerSpectrumSumsToTheMeanSquare) {
    const dsp::Signal noise = toneInNoise(Hertz{48000}, 0, 0, 0.01);
    const dsp::Samples power = dsp::powerSpectra(noise, 4096).front();
    EXPECT_NEAR(
        powerLevel(std::reduce(power.begin(), power.end()) / dsp::meanSquare(noise.channels[0])).value, 0,
        0.03);

    const dsp::Samples ofTone = dsp::powerSpectra(toneInNoise(Hertz{48000}, 251.2, 1, 0), 8192).front();
    EXPECT_NEAR(powerLevel(dsp::aWeightedPower(ofTone, {Hertz{48000}, 8192})).value, -3.01 - 8.63, 0.02);
}

TEST(Levels, AToneIsMeasuredBetweenBinsAndInNoise) {
    for (const double rate : {44100.0, 192000.0})
        for (const double frequency : {251.2, 1002.5}) {
            const dsp::Tone tone = dsp::findTone(toneInNoise(Hertz{rate}, frequency, 0.2, 0.003));
            EXPECT_NEAR(tone.frequency.value, frequency, 0.05);
            EXPECT_NEAR(amplitudeLevel(tone.rms / (0.2 / std::sqrt(2))).value, 0, 0.01);
            EXPECT_GT(tone.purity, 0.999);
            EXPECT_LT(tone.wander.value, 0.01);
        }
    EXPECT_LT(dsp::findTone(toneInNoise(Hertz{48000}, 0, 0, 0.1)).purity, 0.05);
    EXPECT_EQ(dsp::findTone(dsp::silence(Hertz{48000}, 1, 48000)).purity, 0);
}

TEST(Levels, ABurstStandsOutOfSteadyNoise) {
    dsp::Signal noise = toneInNoise(Hertz{48000}, 0, 0, 0.001);
    EXPECT_LT(dsp::loudestBurst(noise).value, 1);
    for (std::size_t n = 48000; n < 60000; ++n)
        noise.channels[0][n] *= 10;
    EXPECT_NEAR(dsp::loudestBurst(noise).value, 20, 1);
}

/// A sine of amplitude A through x + ax² + bx³ has the harmonics aA²/2 and bA³/4.
TEST(SweepHarmonics, AreThoseOfAPolynomial) {
    const Hertz rate{96000};
    for (const double seconds : {0.3, 2.0}) {
        const dsp::Signal sweep =
            dsp::makeSweep({{Hertz{100}, Hertz{12000}}, Seconds{seconds}, 0.5, Seconds{0.1}}, rate);
        dsp::Signal recording{rate, {sweep.channels[0], sweep.channels[0], sweep.channels[0]}};
        for (double& x : recording.channels[0])
            x += 0.04 * x * x;
        for (double& x : recording.channels[1])
            x += 0.04 * x * x * x;
        const std::size_t lead = sweep.frames();
        const std::vector<double> shares =
            dsp::thdPerChannel(dsp::deconvolve(recording, sweep, lead), lead, sweep, Hertz{1000});
        ASSERT_EQ(shares.size(), 3U);
        EXPECT_NEAR(shares[0] / 0.01, 1, 0.02) << seconds;
        EXPECT_NEAR(shares[1] / (0.0025 / 1.0075), 1, 0.02) << seconds;
        EXPECT_LT(shares[2], 1e-4);
    }
}

TEST(SweepHarmonics, AreNotGivenForASweepThatCannotShowThem) {
    for (const dsp::SweepSettings& settings : {dsp::SweepSettings{{Hertz{100}, Hertz{2500}}, Seconds{1}},
                                               {{Hertz{1500}, Hertz{20000}}, Seconds{1}},
                                               {{Hertz{10}, Hertz{20000}}, Seconds{0.1}}}) {
        const dsp::Signal sweep = dsp::makeSweep(settings, Hertz{48000});
        EXPECT_TRUE(
            dsp::thdPerChannel(dsp::deconvolve(sweep, sweep, 48000), 48000, sweep, Hertz{1000}).empty());
    }
}

} // namespace
} // namespace ambilab::test::levels_test
