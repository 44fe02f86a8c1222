#include "dsp/core/statistics.hpp"
#include "dsp/room/decay.hpp"
#include "dsp/room/diffuse_field.hpp"
#include "dsp/room/parameters.hpp"
#include "dsp/room/synthesis.hpp"
#include "support/judge.hpp"
#include "support/room_responses.hpp"
#include "support/testing.hpp"

#include <algorithm>
#include <cmath>

namespace ambilab::test::parameters_test {

namespace {

constexpr Hertz rate{16000};

/// The energy of a decay that takes this long for 60 dB, over a steady noise.
dsp::Samples decayingEnergy(Seconds time, double noise) {
    dsp::Samples energy(framesIn(time * 2, rate));
    for (std::size_t n = 0; n < energy.size(); ++n)
        energy[n] = std::pow(10.0, -6 * (durationOf(n, rate) / time)) + noise;
    return energy;
}

TEST(Decay, AnExponentialGivesItsTimeAndCentreThroughNoise) {
    for (const Seconds time : {Seconds{0.4}, Seconds{2.5}}) {
        const dsp::Decay decay = dsp::integrateDecay(decayingEnergy(time, 1e-5), rate, Hertz{700}).value();
        EXPECT_NEAR(decay.range().value, 50, 1);
        EXPECT_NEAR(decay.reverberationTime(Decibels{-5}, Decibels{-35}).value() / time, 1, 0.005);
        EXPECT_NEAR(decay.centreTime() / time, 1 / std::log(1e6), 0.001);
    }
}

TEST(Decay, NoTimeIsGivenWithoutTenDecibelsToSpare) {
    const dsp::Decay decay = dsp::integrateDecay(decayingEnergy(Seconds{1}, 1e-4), rate, Hertz{700}).value();
    EXPECT_TRUE(decay.reverberationTime(Decibels{-5}, Decibels{-25}));
    EXPECT_FALSE(decay.reverberationTime(Decibels{-5}, Decibels{-35}));
    EXPECT_FALSE(dsp::integrateDecay(dsp::Samples(16000, 1.0), rate, Hertz{700}));
}

TEST(RoomParameters, ADecayingToneHasTheClarityOfTheClosedForm) {
    constexpr double time = 1.2;
    dsp::Signal response = dsp::silence(rate, 1, 32000);
    for (std::size_t n = 0; n < response.frames(); ++n) {
        const double t = durationOf(n, rate).value;
        response.channels[0][n] = std::pow(10.0, -3 * t / time) * std::cos(2 * pi * 1000 * t);
    }
    const dsp::RoomBand band = dsp::roomParameters(response, {Hertz{700}, Hertz{1400}}).at(0);
    EXPECT_NEAR(band.edt.value().value, time, 0.01);
    EXPECT_NEAR(band.t30.value().value, time, 0.01);
    EXPECT_NEAR(band.c80.value().value, 10 * std::log10(std::pow(10.0, 6 * 0.08 / time) - 1), 0.1);
    EXPECT_NEAR(band.d50.value(), 1 - std::pow(10.0, -6 * 0.05 / time), 0.01);
}

TEST(DiffuseField, TheScatterOfT30IsThatOfSimulatedDecays) {
    constexpr Seconds time{0.5};
    dsp::Samples errors;
    for (unsigned seed = 1; seed <= 100; ++seed) {
        const DiffuseDecay room{.time = time, .length = Seconds{0.7}, .seed = seed, .rate = Hertz{8000}};
        errors.push_back(
            dsp::roomParameters(room.response(), {Hertz{700}, Hertz{1400}}).at(0).t30.value() / time - 1);
    }
    // A hundred draws give a deviation within 21 %, at three times its own.
    EXPECT_NEAR(reported("scatter of T30 against the formula's",
                         std::sqrt(dsp::meanSquare(errors)) /
                             dsp::scatterOfDecayTime(time, Decibels{30}, Hertz{710}, dsp::decaysInResponse)),
                1, 0.21);
}

TEST(DiffuseField, SabinesConstantIsTheTextbooks) {
    EXPECT_NEAR(dsp::sabineArea(200, Seconds{2}, MetresPerSecond{343.2}), 16.1, 0.01);
}

TEST(Shoebox, TheFirstImagesAreTheSourceAndItsMirrorInTheFloor) {
    const dsp::Shoebox room{{30, 30, 30}, {18, 15, 2}, {15, 15, 2}};
    std::vector<dsp::SoundRay> rays;
    dsp::forEachImage(room, milliseconds(20), MetresPerSecond{340},
                      [&](const dsp::SoundRay& ray) { rays.push_back(ray); });
    std::ranges::sort(rays, {}, &dsp::SoundRay::time);
    ASSERT_EQ(rays.size(), 2U);
    EXPECT_NEAR(rays[0].energies[5], 1.0 / 9, 1e-12);
    EXPECT_NEAR(rays[1].time.value, 5.0 / 340, 1e-12);
    EXPECT_NEAR(rays[1].energies[5], 0.8 / 25, 1e-12);
    EXPECT_NEAR(rays[1].direction.elevation.value, -53.13, 0.01);
}

} // namespace

} // namespace ambilab::test::parameters_test
