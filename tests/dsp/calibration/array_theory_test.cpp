#include "dsp/calibration/encoders.hpp"
#include "dsp/calibration/quality.hpp"
#include "dsp/core/statistics.hpp"
#include "dsp/filter/inversion.hpp"
#include "dsp/signal/fft.hpp"
#include "dsp/signal/minimum_phase.hpp"
#include "dsp/signal/toeplitz.hpp"
#include "dsp/spatial/array_response.hpp"
#include "dsp/spatial/harmonics.hpp"
#include "dsp/spatial/rotation.hpp"
#include "support/testing.hpp"

#include <array>
#include <cmath>
#include <numeric>
#include <tuple>
#include <utility>
#include <vector>

namespace ambilab::test::array_theory_test {
namespace {

using namespace dsp;

/// Its bins are 10 Hz apart.
constexpr FrequencyGrid tens{Hertz{48000}, 4800};
constexpr MetresPerSecond air{343.2};

ArrayTheory theoryOf(const Microphone& microphone, int order = 1) {
    return {microphone, order, Decibels{60}, air, tens};
}

/// What a filter per channel would have to be, after the plain matrix.
Complex afterPlain(const SpectrumMatrix& encoder, const Microphone& microphone, std::size_t h,
                   std::size_t bin) {
    return encoder(bin, h, 0) / plainEncoder(microphone, 1, tens)(bin, h, 0);
}

TEST(ArrayTheory, RadialFiltersInvertGerzonsResponses) {
    // Equation 15 of Faller and Kolundžija at 4 kHz, with the term that it lacks for capsules that are no
    // cardioids.
    for (const auto& [share, w, x] : {std::tuple{0.5, Complex{0.818, 0.319}, Complex{0.676, 0.957}},
                                      {2.0 / 3, Complex{0.818, 0.159}, Complex{0.676, 1.914}}}) {
        const Microphone microphone = tetrahedron(defaultRadius, share);
        for (const SpectrumMatrix& encoder : {theoryOf(microphone).radial(), theoryOf(microphone).gerzon()}) {
            EXPECT_LT(std::abs(1.0 / afterPlain(encoder, microphone, acn::w, 400) - w), 0.001);
            EXPECT_LT(std::abs(1.0 / afterPlain(encoder, microphone, acn::x, 400) - x), 0.001);
        }
    }
}

TEST(ArrayTheory, GerzonsFiltersAreFlatInADiffuseFieldAboveTheLimit) {
    const Quadrature sphere = sphereQuadrature(10);
    const SpectrumMatrix encoder = theoryOf(tetrahedron()).gerzon();
    const ArrayModel model(tetrahedron(), {}, tens);
    for (const std::size_t bin : {1000U, 1400U, 1800U})
        for (const auto& [h, ideal] : {std::pair{acn::w, 1.0}, {acn::x, 1.0 / 3}}) {
            double power = 0;
            for (std::size_t d = 0; d < sphere.weights.size(); ++d) {
                Complex output;
                for (std::size_t c = 0; c < 4; ++c)
                    output += encoder(bin, h, c) * model.response(c, sphere.directions[d].unitVector(), bin);
                power += sphere.weights[d] * std::norm(output);
            }
            EXPECT_NEAR(power / ideal, 1, 1e-4);
        }
    EXPECT_NEAR(limitingFrequency(tetrahedron(), MetresPerSecond{340}).value, 7362, 1);
    // Middlicott and Wiggins give 4.3 kHz for their ring.
    EXPECT_NEAR(aliasingFrequency(ringArray(5, millimetres(25), 0.5), 2, MetresPerSecond{343}).value, 4367,
                1);
}

TEST(ArrayTheory, ARigidSphereDelaysBassAndDoublesTreble) {
    Microphone ball = ringArray(2, millimetres(100), 1);
    ball.baffle = Baffle::rigidSphere;
    const SpectrumMatrix response = arrayResponse(ball, std::array{front}, {}, tens);
    // Rayleigh: at low frequencies a sphere seems half as large again. At high ones its near side is a wall.
    EXPECT_NEAR(std::arg(response(2, 0, 0)) / (wavenumber(Hertz{20}, air) * 0.1), 1.5, 0.005);
    EXPECT_NEAR(std::abs(response(2000, 0, 0)), 2, 0.02);
    // From SciPy's spherical Bessel functions, at 1 kHz.
    EXPECT_NEAR(std::abs(response(100, 0, 0)), 1.60314, 1e-4);
    EXPECT_NEAR(std::abs(response(100, 1, 0)), 1.12018, 1e-4);
}

TEST(ArrayTheory, ThirtyTwoCapsulesOnASphereGiveFourthOrderWithLimitedBoost) {
    Microphone sphere = sphereArray(32, millimetres(42), 1);
    sphere.baffle = Baffle::rigidSphere;
    const FrequencyGrid coarse{Hertz{48000}, 192};
    const ArrayTheory theory(sphere, 4, Decibels{20}, air, coarse);
    const std::vector<Direction> sources = spiralDirections(60);
    const SpectrumMatrix ideal = idealResponse(4, sources, {}, coarse);
    EXPECT_THAT(silentHarmonics(sphere, 4), IsEmpty());
    for (const SpectrumMatrix& encoder : {theory.leastSquares(), theory.radial(), theory.gerzon()}) {
        const SpectrumMatrix error = encoder * arrayResponse(sphere, sources, {}, coarse) - ideal;
        const std::size_t bin = coarse.nearestBin(Hertz{2500});
        EXPECT_LT(powerLevel(energy(error.at(bin)) / energy(ideal.at(bin))).value, -12);
        for (std::size_t h = 0; h < 25; ++h)
            EXPECT_LT(powerLevel(peakOf(whiteNoiseGain(encoder, h))).value, 20.001);
    }
}

TEST(Rotation, HarmonicsTurnWithTheirSource) {
    const Rotation rotation = Rotation::of({Degrees{70}, Degrees{-25}, Degrees{130}});
    const Direction source{Degrees{-40}, Degrees{33}};
    const Samples matrix = harmonicRotation(rotation, 4);
    const Samples before = harmonics(source, 4);
    const Samples after = harmonics(rotation * source, 4);
    for (std::size_t h = 0; h < 25; ++h)
        EXPECT_NEAR(std::inner_product(before.begin(), before.end(), &matrix[25 * h], 0.0), after[h], 1e-12);
    EXPECT_NEAR(rotation.attitude().roll.value, 130, 1e-9);
    EXPECT_NEAR((Rotation::of({Degrees{90}, {}, {}}) * Vector{1, 0, 0}).y, 1, 1e-12);
    EXPECT_NEAR((Rotation::of({{}, Degrees{90}, {}}) * Vector{1, 0, 0}).z, -1, 1e-12);
    EXPECT_NEAR((Rotation::of({{}, {}, Degrees{90}}) * Vector{0, -1, 0}).z, -1, 1e-12);
}

TEST(Inversion, TheRegularisationIsMiddlicottsAndTheSolversAreExact) {
    const Regularisation epsilon;
    for (const auto& [hertz, value] :
         {std::pair{10.0, 1.0}, {110, 0.505}, {200, 0.01}, {8000, 0.01}, {12000, 0.505}, {20000, 1}})
        EXPECT_NEAR(epsilon.at(Hertz{hertz}), value, 1e-12);
    EXPECT_THAT(solveToeplitz(Samples{4, 2, 1}, Samples{11, 16, 17}),
                testing::Pointwise(testing::DoubleNear(1e-12), {1, 2, 3}));
    // 0.5 + z⁻¹ has the magnitude of 1 + 0.5 z⁻¹.
    Samples magnitudes = powerOf(fft(Samples{0.5, 1}, 256));
    for (double& value : magnitudes)
        value = std::sqrt(value);
    Samples pulse = inverseFft(minimumPhase(magnitudes));
    pulse.resize(3);
    EXPECT_THAT(pulse, testing::Pointwise(testing::DoubleNear(1e-9), {1.0, 0.5, 0.0}));
}

} // namespace
} // namespace ambilab::test::array_theory_test
