#include "dsp/filter/convolver.hpp"
#include "dsp/filter/fir_design.hpp"
#include "support/testing.hpp"

#include <algorithm>
#include <random>
#include <utility>

namespace ambilab::test::filter_test {
using namespace dsp;
namespace {

TEST(Butterworth, MatchesSciPy) {
    // From scipy.signal.butter(4, [100, 19000], 'band', fs=44100).
    for (const auto& [hertz, level] : {std::pair{50.0, -24.1406},
                                       {100.0, -3.0103},
                                       {400.0, -0.0001},
                                       {15000.0, -0.0028},
                                       {21000.0, -37.5859}})
        EXPECT_NEAR(amplitudeLevel(butterworthBandPass(Hertz{hertz}, defaultPassBand, Hertz{44100})).value,
                    level, 0.001);
}

TEST(FirDesign, IsFlatInThePassBandAndBlocksTheEnds) {
    for (const Hertz rate : {Hertz{44100}, Hertz{48000}, Hertz{96000}, Hertz{192000}}) {
        const std::size_t taps = defaultTaps(rate);
        SpectrumMatrix wanted({rate, 4 * taps}, 1, 1);
        wanted.setSpectrum(0, 0, Spectrum(wanted.bins(), 1.0));
        const FilterMatrix filters = designFilters(wanted, taps, defaultPassBand);
        EXPECT_EQ(filters.delay(), taps / 2);
        const SpectrumMatrix got = filters.response(16 * taps);
        const BinRange flat = got.grid().binsIn({Hertz{400}, Hertz{10000}});
        for (std::size_t bin = flat.first; bin < flat.end; ++bin) {
            ASSERT_NEAR(amplitudeLevel(std::abs(got(bin, 0, 0))).value, 0, 0.1);
            ASSERT_NEAR(std::arg(got(bin, 0, 0)), 0, 0.002);
        }
        const auto level = [&](double hertz) {
            return amplitudeLevel(std::abs(got(got.grid().nearestBin(Hertz{hertz}), 0, 0))).value;
        };
        EXPECT_LT(level(30), -20);
        EXPECT_NEAR(level(19000), -3, 0.1);
    }
    EXPECT_EQ(defaultTaps(Hertz{48000}), 512U);
    EXPECT_EQ(defaultTaps(Hertz{88200}), 1024U);
}

TEST(SpectrumMatrix, ProductsOfAnyShapeFollowTheirDefinition) {
    std::mt19937 random(1);
    const auto drawn = [&](std::size_t rows, std::size_t columns) {
        SpectrumMatrix matrix({Hertz{48000}, 80}, rows, columns);
        for (std::size_t bin = 0; bin < matrix.bins(); ++bin)
            for (Complex& entry : matrix.at(bin))
                entry = {real(random() % 17) - 8, real(random() % 17) - 8};
        return matrix;
    };
    for (const auto [rows, inner, columns] :
         {std::array<std::size_t, 3>{1, 1, 1}, {4, 5, 3}, {7, 2, 8}, {25, 32, 10}}) {
        const SpectrumMatrix a = drawn(rows, inner);
        const SpectrumMatrix b = drawn(inner, columns);
        const SpectrumMatrix c = drawn(columns, inner);
        const SpectrumMatrix plain = a * b;
        const SpectrumMatrix adjoint = timesAdjoint(a, c);
        for (std::size_t bin = 0; bin < a.bins(); ++bin)
            for (std::size_t n = 0; n < rows * columns; ++n) {
                std::array<Complex, 2> expected;
                for (std::size_t k = 0; k < inner; ++k) {
                    expected[0] += a(bin, n % rows, k) * b(bin, k, n / rows);
                    expected[1] += a(bin, n % rows, k) * std::conj(c(bin, n / rows, k));
                }
                ASSERT_EQ(plain.at(bin)[n], expected[0]);
                ASSERT_EQ(adjoint.at(bin)[n], expected[1]);
            }
    }
}

TEST(Convolver, AgreesWithDirectConvolutionAcrossBlocks) {
    std::mt19937 random(3);
    std::uniform_real_distribution<float> sample(-1, 1);
    FilterMatrix matrix(Hertz{48000}, 3, 2, 300, 0);
    for (std::size_t o = 0; o < 3; ++o)
        for (std::size_t i = 0; i < 2; ++i)
            std::ranges::generate(matrix.filter(o, i), [&] { return sample(random); });
    const Convolver convolver(matrix);
    const std::size_t block = convolver.chunkFrames();
    const std::size_t history = convolver.historyFrames();
    std::vector<float> padded((history + 3 * block) * 2);
    const std::span<float> input = std::span(padded).subspan(history * 2);
    std::vector<float> output(3 * block * 3);
    std::ranges::generate(input, [&] { return sample(random); });
    for (std::size_t b = 0; b < 3; ++b)
        Convolver::Lane(convolver).process(std::span(padded).subspan(b * block * 2, (history + block) * 2),
                                           std::span(output).subspan(b * block * 3, block * 3));

    double error = 0;
    double signal = 0;
    for (std::size_t n = 0; n < 3 * block; ++n)
        for (std::size_t o = 0; o < 3; ++o) {
            double sum = 0;
            for (std::size_t i = 0; i < 2; ++i)
                for (std::size_t tap = 0; tap < 300 && tap <= n; ++tap)
                    sum += matrix.filter(o, i)[tap] * input[(n - tap) * 2 + i];
            error += std::pow(output[n * 3 + o] - sum, 2);
            signal += sum * sum;
        }
    EXPECT_LT(powerLevel(error / signal).value, -120);
}

} // namespace
} // namespace ambilab::test::filter_test
