#include "dsp/absorption/inversion.hpp"
#include "dsp/absorption/materials.hpp"
#include "dsp/absorption/ratings.hpp"
#include "dsp/signal/resampling.hpp"
#include "support/testing.hpp"

namespace ambilab::test::basics_test {
using namespace dsp;
namespace {

constexpr MetresPerSecond speed{343.2};

TEST(SoundField, TheTwoExactFormsAgree) {
    for (const double hertz : {100.0, 500.0, 4000.0})
        for (const Complex admittance : {Complex{0.003, 0}, {0.03, 0.25}, {0.7, 0.6}, {0.5, -0.3}})
            for (const auto& [offset, depth] : {std::pair{0.0, 0.33}, {0.0, 2.2}, {0.5, 0.6}, {1.7, 1.0}}) {
                const double k = wavenumber(Hertz{hertz}, speed);
                const Field a = reflectedByLocalPlane(k, Metres{offset}, Metres{depth}, admittance);
                const Field b = PlaneWaveSum(k, Metres{offset}, Metres{depth}).reflected([&](Complex c) {
                    return reflectionFactor(admittance, c);
                });
                const double scale = std::abs(pointSource(k, Metres{offset}, Metres{depth}).pressure);
                for (const Complex difference : {a.pressure - b.pressure, a.along - b.along, a.up - b.up})
                    ASSERT_LT(std::abs(difference) / scale, 0.002)
                        << hertz << " Hz, " << admittance << ", " << offset << ", " << depth;
            }
}

TEST(SoundField, MeetsTheBoundaryCondition) {
    const double k = wavenumber(Hertz{250}, speed);
    const Complex admittance{0.1, 0.3};
    const Field total = pointSource(k, Metres{0.2}, Metres{0.4}) +
                        reflectedByLocalPlane(k, Metres{0.2}, Metres{0.4}, admittance);
    EXPECT_LT(std::abs(total.up / total.pressure - admittance), 1e-4);
}

TEST(Materials, ParisFormulaHasItsKnownMaximum) {
    // A locally reacting surface absorbs most in a diffuse field, 0.951, at an impedance of 1.567.
    EXPECT_NEAR(randomIncidenceAbsorption(1 / 1.567), 0.951, 0.001);
    EXPECT_NEAR(randomIncidenceAbsorption(1), 8 * (1.5 - 2 * std::log(2.0)), 1e-9);
}

TEST(Materials, AnAirGapAloneIsARigidTube) {
    const Complex admittance =
        ConstructionAtFrequency({FlowResistivity{1000}, Metres{}, Metres{0.1}}, Hertz{400}, speed)
            .admittance();
    EXPECT_LT(std::abs(admittance - Complex(0, std::tan(wavenumber(Hertz{400}, speed) * 0.1))), 1e-12);
}

TEST(Ratings, FollowIso11654AndAstmC423) {
    const auto byOctave = [](const std::array<double, 5>& octaves) {
        RatingBands thirds{};
        for (std::size_t n = 0; n < thirds.size(); ++n)
            thirds[n] = octaves[n / 3];
        return rate(thirds);
    };
    // Shifted to 0.60, the reference curve is 0.40, 0.60, 0.60, 0.60, 0.50: these fall short by 0.10 in all.
    const Ratings plain = byOctave({0.35, 0.55, 0.65, 0.70, 0.55});
    EXPECT_EQ(plain.weighted, 0.60);
    EXPECT_EQ(plain.shape, "");
    EXPECT_EQ(plain.nrc, 0.55);
    EXPECT_EQ(plain.saa, 0.56);
    const Ratings peaked = byOctave({0.35, 1.0, 0.65, 0.60, 0.80});
    EXPECT_EQ(peaked.weighted, 0.60);
    EXPECT_EQ(peaked.shape, "MH");
}

TEST(Geometry, ImpossibleOnesAreRefusedWithTheReason) {
    const auto refused = [](SurfaceGeometry geometry) {
        return refusal([&] { validate(geometry, millimetres(14.7)); });
    };
    EXPECT_THAT(refused({Metres{0.3}, Metres{0.4}}), HasSubstr("must be below the source"));
    EXPECT_THAT(refused({Metres{0.3}, Metres{0.005}}), HasSubstr("reach into the sample"));
    EXPECT_THAT(refused({Metres{0.3}, Metres{0.28}}), HasSubstr("only 0.020 m"));
    EXPECT_THAT(refused({Metres{0.3}, Metres{0.03}, Metres{3}}), HasSubstr("Beyond 75°"));
    EXPECT_THAT(refused({Metres{-1}}), HasSubstr("source's height"));
    EXPECT_EQ(refused({}), "nothing thrown");
}

TEST(Geometry, ASmallSampleOrANearWallCallsForALowSource) {
    const auto height = [](std::optional<Metres> size, std::optional<Metres> wall) {
        return suggestGeometry({.sampleSize = size, .nearestSurface = wall}, millimetres(14.7), speed)
            .sourceHeight.value;
    };
    EXPECT_EQ(height({}, {}), 1.6);
    EXPECT_LE(height(Metres{0.6}, {}), 0.5);
    EXPECT_LE(height({}, Metres{0.8}), 0.6);
}

TEST(Resampling, StretchesASineWithinItsStatedError) {
    Signal sine = silence(Hertz{48000}, 1, 4000);
    const double step = 2 * pi * 0.43;
    for (std::size_t n = 0; n < 4000; ++n)
        sine.channels[0][n] = std::sin(step * real(n));
    const Samples slower = stretched(sine, 1.001).channels[0];
    for (std::size_t n = 100; n < 3900; ++n)
        ASSERT_NEAR(slower[n], std::sin(step * real(n) / 1.001), 1e-4);
}

} // namespace
} // namespace ambilab::test::basics_test
