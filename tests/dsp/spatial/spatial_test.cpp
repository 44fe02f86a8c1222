#include "dsp/calibration/encoders.hpp"
#include "dsp/calibration/quality.hpp"
#include "dsp/spatial/harmonics.hpp"
#include "support/testing.hpp"

#include <algorithm>
#include <tuple>

namespace ambilab::test::spatial_test {
using namespace dsp;
namespace {

/// One bin per 50 Hz.
const FrequencyGrid grid{Hertz{48000}, 960};

TEST(Harmonics, MatchTheAmbixTable) {
    const double a = 0.7;
    const double e = 0.4;
    const double h = std::sqrt(3.0) / 2;
    const std::vector<double> table{1,
                                    sin(a) * cos(e),
                                    sin(e),
                                    cos(a) * cos(e),
                                    h * cos(e) * cos(e) * sin(2 * a),
                                    h * sin(2 * e) * sin(a),
                                    (3 * sin(e) * sin(e) - 1) / 2,
                                    h * sin(2 * e) * cos(a),
                                    h * cos(e) * cos(e) * cos(2 * a)};
    EXPECT_THAT(harmonics({fromRadians(a), fromRadians(e)}, 2),
                testing::Pointwise(testing::DoubleNear(1e-12), table));
}

TEST(Harmonics, AreOrthogonalWithSn3dNorms) {
    const Quadrature sphere = sphereQuadrature(6);
    for (std::size_t a = 0; a < 25; ++a)
        for (std::size_t b = 0; b < 25; ++b) {
            double sum = 0;
            for (std::size_t d = 0; d < sphere.directions.size(); ++d)
                sum += sphere.weights[d] * harmonics(sphere.directions[d], 4)[a] *
                       harmonics(sphere.directions[d], 4)[b];
            ASSERT_NEAR(sum, a == b ? 1.0 / (2 * orderOf(a) + 1) : 0, 1e-12);
        }
}

TEST(Harmonics, EveryFumaChannelButWPeaksAtOne) {
    const std::vector<FumaChannel> channels = fumaChannels(3);
    std::vector<double> peaks(16);
    for (int azimuth = 0; azimuth <= 90; azimuth += 15)
        for (int elevation = 0; elevation <= 900; ++elevation)
            for (std::size_t c = 0; c < 16; ++c)
                peaks[c] = std::max(
                    peaks[c],
                    channels[c].gain * std::abs(harmonics({Degrees{1.0 * azimuth}, Degrees{elevation / 10.0}},
                                                          3)[channels[c].acn]));
    for (std::size_t c = 0; c < 16; ++c)
        EXPECT_NEAR(peaks[c], c == 0 ? std::sqrt(0.5) : 1, 1e-4) << c;
}

TEST(Harmonics, NearFieldTermsHaveTheirClosedForms) {
    const Complex x{0, 1.7};
    EXPECT_LT(std::abs(nearFieldFactor(1, 1.7) - (1.0 + 1.0 / x)), 1e-12);
    EXPECT_LT(std::abs(nearFieldFactor(2, 1.7) - (1.0 + 3.0 / x + 3.0 / (x * x))), 1e-12);
}

TEST(Geometry, AimingPutsTheSourceOnTheRoomsXAxis) {
    const Direction source{Degrees{135}, Degrees{-35}};
    EXPECT_NEAR(inRoom(source.unitVector(), source).x, 1, 1e-12);
    EXPECT_NEAR(inRoom({1, 0, 0}, above).z, -1, 1e-12);
    EXPECT_NEAR(left.unitVector().y, 1, 1e-12);
}

TEST(Encoders, ThePlainMatrixHasTheKnownSignsAndUnitGain) {
    const SpectrumMatrix plain = plainEncoder(tetrahedron(), 1, grid);
    const std::array<std::array<double, 4>, 4> signs{
        {{1, 1, 1, 1}, {1, -1, 1, -1}, {1, -1, -1, 1}, {1, 1, -1, -1}}};
    for (std::size_t h = 0; h < 4; ++h)
        for (std::size_t c = 0; c < 4; ++c)
            EXPECT_NEAR(plain(7, h, c).real(), signs[h][c] * (h == 0 ? 0.5 : std::sqrt(3.0) / 2), 1e-6);
}

TEST(Encoders, LeastSquaresGainsAreThoseOfFallerAndKolundzija) {
    const SpectrumMatrix encoder =
        ArrayTheory(tetrahedron(), 1, Decibels{60}, MetresPerSecond{343.2}, grid).leastSquares();
    const auto gain = [&](std::size_t h, double hertz) {
        return amplitudeLevel(std::abs(encoder(grid.nearestBin(Hertz{hertz}), h, 0) / encoder(1, h, 0)))
            .value;
    };
    for (const auto& [hertz, w, x] :
         {std::tuple{1000, 0.07, -0.28}, {4000, 1.09, -3.12}, {7350, 3.15, -6.21}, {10000, 3.49, -8.02}}) {
        EXPECT_NEAR(gain(acn::w, hertz), w, 0.01) << hertz;
        EXPECT_NEAR(gain(acn::x, hertz), x, 0.01) << hertz;
    }
}

TEST(ArrayResponse, PlainWHasItsKnownDipAndNull) {
    const FrequencyGrid fine{Hertz{48000}, 4800};
    const std::array sources{front, Direction{Degrees{45}, {}}};
    const SpectrumMatrix w = plainEncoder(tetrahedron(), 1, fine) *
                             arrayResponse(tetrahedron(), sources, {MetresPerSecond{340}, {}}, fine);
    const auto lowest = [&](std::size_t source) {
        const Samples power = powerOf(w.spectrum(acn::w, source));
        return fine
            .frequency(static_cast<std::size_t>(std::min_element(power.begin(), power.begin() + 1800) -
                                                power.begin()))
            .value;
    };
    EXPECT_NEAR(lowest(0), 10000, 50);
    EXPECT_NEAR(lowest(1), 14170, 20);
    EXPECT_NEAR(limitingFrequency(tetrahedron(), MetresPerSecond{340}).value, 7350, 15);
}

TEST(Microphone, ATetrahedronSeesFirstOrderOnly) {
    EXPECT_THAT(visibleHarmonics(tetrahedron(), 2),
                ElementsAre(true, true, true, true, false, false, false, false, false));
    EXPECT_THAT(refusal([] { ArrayTheory(tetrahedron(), 2, Decibels{30}, MetresPerSecond{343}, grid); }),
                HasSubstr("order 2"));
}

TEST(Quality, PatternErrorIgnoresACommonGainAndCountsAWrongOne) {
    const std::array sources{front, back, left, right, above, below};
    const SpectrumMatrix ideal = idealResponse(1, sources, {}, grid);
    SpectrumMatrix got = ideal;
    got.scale([](auto...) { return Complex(0.3, 2); });
    const auto error = [&] {
        dsp::PatternScore score(grid, std::vector(4, true));
        score.add(got, ideal, sources);
        return score.patternError()[20];
    };
    EXPECT_LT(error(), 1e-12);
    // With X doubled, |r·d|² = 5² and ‖r‖²‖d‖² = 7·4.
    got.scale([](std::size_t, std::size_t h, std::size_t) { return h == acn::x ? 2.0 : 1.0; });
    EXPECT_NEAR(error(), 3.0 / 28, 1e-12);
}

} // namespace
} // namespace ambilab::test::spatial_test
