#include "dsp/calibration/direct_method.hpp"

#include "dsp/core/statistics.hpp"
#include "dsp/signal/frequency_grid.hpp"
#include "dsp/spatial/harmonics.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>
#include <vector>

namespace ambilab::dsp {
namespace {

/// μ: theory counts a hundredth as much as the takes.
constexpr double weightOfTheory = 0.01;
/// For an output that the takes cannot tell apart, the aliasing in them counts less than theory.
constexpr double weightOfAliasing = weightOfTheory / 4;
/// On even takes a harmonic keeps a mean square of 1 beside the others. With less than this it is not seen.
constexpr double leastSeenPower = 0.02;

/// The harmonics at the takes' directions.
struct SeenHarmonics {
    std::vector<bool> seen; ///< Per harmonic: it differs from all before it.
    Samples basis;          ///< Of those that do, orthonormal: takes × their number, row after row.
};

SeenHarmonics harmonicsSeenBy(const std::vector<Direction>& directions, int order) {
    std::vector<Samples> columns(harmonicCount(order));
    for (const Direction& direction : directions) {
        const Samples values = harmonics(direction, order);
        for (std::size_t h = 0; h < values.size(); ++h)
            columns[h].push_back(values[h] * std::sqrt((2 * orderOf(h) + 1) / real(directions.size())));
    }

    SeenHarmonics result;
    std::vector<Samples> kept;
    const auto dot = [](const Samples& a, const Samples& b) {
        return std::transform_reduce(a.begin(), a.end(), b.begin(), 0.0);
    };
    for (Samples& rest : columns) {
        for (const Samples& before : kept)
            std::ranges::transform(rest, before, rest.begin(),
                                   [share = dot(rest, before)](double r, double b) { return r - share * b; });
        const double power = dot(rest, rest);
        result.seen.push_back(power > leastSeenPower);
        if (power <= leastSeenPower)
            continue;
        for (double& value : rest)
            value /= std::sqrt(power);
        kept.push_back(rest);
    }
    for (std::size_t take = 0; take < directions.size(); ++take)
        for (const Samples& column : kept)
            result.basis.push_back(column[take]);
    return result;
}

SpectrumMatrix timesFactor(SpectrumMatrix matrix, double factor) {
    matrix.scale([factor](auto...) { return factor; });
    return matrix;
}

/// A near source strengthens the higher orders, and so loosens the ridge's hold on them.
void limitWhiteNoiseGain(SpectrumMatrix& encoder, double ridge) {
    for (std::size_t bin = 0; bin < encoder.bins(); ++bin)
        for (std::size_t h = 0; h < encoder.rows(); ++h) {
            double excess = 0;
            for (std::size_t c = 0; c < encoder.columns(); ++c)
                excess += 4 * ridge * std::norm(encoder(bin, h, c));
            for (std::size_t c = 0; c < encoder.columns() && excess > 1; ++c)
                encoder(bin, h, c) /= std::sqrt(excess);
        }
}

} // namespace

SpectrumMatrix directEncoder(const ArrayTakes& takes, const ArrayTheory& theory,
                             const SpectrumMatrix& fallback) {
    const FrequencyGrid& grid = takes.grid();
    const int order = orderOf(fallback.rows() - 1);
    const double perTake = 1 / real(takes.size());
    const Samples ridge(grid.bins(), theory.noisePenalty() * (1 + weightOfTheory));

    const SpectrumMatrix pull = timesFactor(theory.meanProducts(), weightOfTheory);
    const SpectrumMatrix cross =
        timesFactor(
            timesAdjoint(idealResponse(order, takes.directions, takes.propagation, grid), takes.measured),
            perTake) +
        fallback * pull + timesFactor(fallback, weightOfTheory * theory.noisePenalty());
    const SpectrumMatrix gram = timesFactor(timesAdjoint(takes.measured, takes.measured), perTake);
    SpectrumMatrix encoder = solveNormalEquations(gram + pull, cross, ridge);

    const std::vector<bool> visible = visibleHarmonics(takes.microphone, order);
    const auto [seen, basis] = harmonicsSeenBy(takes.directions, order);
    if (!std::ranges::equal(visible, seen, std::less_equal{})) {
        // The ideal patterns lie in the span of the basis, so all else in the takes is aliasing.
        const SpectrumMatrix smooth = takes.measured * constantMatrix(grid, takes.size(), basis);
        const SpectrumMatrix cautious =
            solveNormalEquations(timesFactor(timesAdjoint(smooth, smooth), perTake * (1 - weightOfAliasing)) +
                                     timesFactor(gram, weightOfAliasing) + pull,
                                 cross, ridge);
        for (std::size_t h = 0; h < seen.size(); ++h)
            for (std::size_t c = 0; c < encoder.columns() && !seen[h]; ++c)
                encoder.setSpectrum(h, c, cautious.spectrum(h, c));
    }
    encoder.scale([&](std::size_t, std::size_t h, std::size_t) { return visible[h] ? 1.0 : 0.0; });
    limitWhiteNoiseGain(encoder, theory.noisePenalty());
    return encoder;
}

Samples colourAtTakes(const SpectrumMatrix& encoder, const ArrayTakes& takes) {
    Samples colour(encoder.bins());
    for (std::size_t bin = 0; bin < colour.size(); ++bin) {
        // In SN3D, W and the first order each carry a power of 1.
        const double ideal = 1 + std::norm(takes.propagation.nearField(1, takes.grid(), bin));
        for (std::size_t take = 0; take < takes.size(); ++take)
            for (std::size_t h = 0; h < harmonicCount(1); ++h)
                colour[bin] += std::norm(encoder.rowTimes(bin, h, takes.measured.column(bin, take))) /
                               (ideal * real(takes.size()));
    }
    return smoothOverOctaves(colour, 1.0 / 6);
}

Coverage coverageOf(const Microphone& microphone, std::span<const Direction> directions) {
    const std::vector<Vector> sources = unitVectors(directions);
    const std::vector<Vector> all =
        unitVectors(microphone.isPlanar() ? horizonQuadrature(360).directions : spiralDirections(1000));
    const auto reached =
        std::ranges::count_if(all, [&, nearest = std::cos(radians(reachOfTake))](Vector target) {
            return std::ranges::any_of(sources, [&](Vector source) { return source.dot(target) >= nearest; });
        });
    const auto [lowest, highest] = std::ranges::minmax(directions, {}, &Direction::elevation);
    return {static_cast<double>(reached) / real(all.size()), lowest.elevation, highest.elevation};
}

} // namespace ambilab::dsp
