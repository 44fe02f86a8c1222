#include "dsp/calibration/encoders.hpp"

#include "dsp/core/error.hpp"
#include "dsp/core/parallel.hpp"
#include "dsp/spatial/array_response.hpp"
#include "dsp/spatial/harmonics.hpp"
#include "dsp/spatial/modal_response.hpp"

#include <algorithm>
#include <functional>
#include <optional>

namespace ambilab::dsp {

namespace {

struct Moments {
    Samples idealPower;
    SpectrumMatrix gram;
    SpectrumMatrix cross;
};

Moments momentsOverHorizon(const Microphone& microphone, int order, MetresPerSecond speed,
                           const FrequencyGrid& grid) {
    const std::vector<Direction> directions = designDirections(microphone, order, speed).directions;
    const Propagation far{speed, std::nullopt};
    SpectrumMatrix response = arrayResponse(microphone, directions, far, grid);
    SpectrumMatrix ideal = idealResponse(order, directions, far, grid);
    const auto weight = [root = std::sqrt(1 / real(directions.size()))](auto...) { return root; };
    response.scale(weight);
    ideal.scale(weight);
    Samples idealPower(ideal.rows());
    for (std::size_t h = 0; h < ideal.rows(); ++h)
        for (std::size_t d = 0; d < ideal.columns(); ++d)
            idealPower[h] += std::norm(ideal(0, h, d));
    return {idealPower, timesAdjoint(response, response), timesAdjoint(ideal, response)};
}

/// In closed form, by the addition theorem of the harmonics.
Moments momentsOverSphere(const Microphone& microphone, int order, MetresPerSecond speed,
                          const FrequencyGrid& grid) {
    const std::vector<Capsule>& capsules = microphone.capsules;
    Moments moments{
        {}, {grid, capsules.size(), capsules.size()}, {grid, harmonicCount(order), capsules.size()}};
    for (std::size_t h = 0; h < harmonicCount(order); ++h)
        moments.idealPower.push_back(1.0 / (2 * orderOf(h) + 1));
    std::vector<Samples> sampled;
    std::vector<Vector> axes;
    for (const Capsule& capsule : capsules) {
        sampled.push_back(harmonics(capsule.direction, order));
        axes.push_back(capsule.direction.unitVector());
    }
    parallelFor(grid.bins(), [&](std::size_t bin) {
        std::vector<Spectrum> modes;
        Spectrum series;
        for (std::size_t c = 0; c < capsules.size(); ++c) {
            const bool asBefore = c > 0 && capsules[c].radius == capsules[c - 1].radius &&
                                  capsules[c].patternCoefficient == capsules[c - 1].patternCoefficient;
            modes.push_back(
                asBefore ? modes.back()
                         : modalResponse(capsules[c], microphone.baffle, grid.wavenumberAt(bin, speed)));
            for (std::size_t h = 0; h < sampled[c].size(); ++h)
                moments.cross(bin, h, c) =
                    sampled[c][h] * std::conj(modes[c][static_cast<std::size_t>(orderOf(h))]);
            for (std::size_t other = 0; other <= c; ++other) {
                series.resize(std::min(modes[c].size(), modes[other].size()));
                for (std::size_t n = 0; n < series.size(); ++n)
                    series[n] = real(2 * n + 1) * modes[c][n] * std::conj(modes[other][n]);
                moments.gram(bin, c, other) = legendreSeries(series, axes[c].dot(axes[other]));
                moments.gram(bin, other, c) = std::conj(moments.gram(bin, c, other));
            }
        }
    });
    return moments;
}

Moments momentsOf(const Microphone& microphone, int order, MetresPerSecond speed, const FrequencyGrid& grid) {
    Moments moments =
        (microphone.isPlanar() ? momentsOverHorizon : momentsOverSphere)(microphone, order, speed, grid);
    const std::vector<bool> visible = visibleHarmonics(microphone, order);
    moments.cross.scale([&](std::size_t, std::size_t h, std::size_t) { return visible[h] ? 1.0 : 0.0; });
    for (std::size_t h = 0; h < visible.size(); ++h)
        moments.idealPower[h] *= visible[h] ? 1 : 0;
    return moments;
}

/// Harmonics × capsules: the pseudo-inverse of the visible harmonics at the capsules' directions.
SpectrumMatrix modeMatrix(const Microphone& microphone, const Samples& idealPower,
                          const FrequencyGrid& grid) {
    const FrequencyGrid once{grid.rate, 2};
    SpectrumMatrix sampled(once, microphone.size(), idealPower.size());
    SpectrumMatrix identity(once, idealPower.size(), idealPower.size());
    for (std::size_t h = 0; h < idealPower.size(); ++h) {
        identity.setSpectrum(h, h, Spectrum(once.bins(), 1.0));
        for (std::size_t c = 0; c < microphone.size() && idealPower[h] > 0; ++c)
            sampled.setSpectrum(
                c, h, Spectrum(once.bins(), harmonics(microphone.capsules[c].direction, orderOf(h))[h]));
    }
    return regridded(solveRidge(sampled, identity, 1e-8), grid);
}

} // namespace

Quadrature designDirections(const Microphone& microphone, int order, MetresPerSecond speed) {
    // An array's response holds orders up to about kr + 1.
    const double kr = wavenumber(Hertz{20000}, speed) * microphone.radius().value;
    const auto rings = static_cast<std::size_t>(std::max(kr + 3, order + 3.0));
    return microphone.isPlanar() ? horizonQuadrature(4 * rings) : sphereQuadrature(rings);
}

SpectrumMatrix plainEncoder(const Microphone& microphone, int order, const FrequencyGrid& grid) {
    Microphone coincident = withRadius(microphone, Metres{});
    coincident.baffle = Baffle::open;
    Moments moments = momentsOf(coincident, order, speedOfSound(roomTemperature), {grid.rate, 2});
    moments.cross.scale([](std::size_t, std::size_t h, std::size_t) { return orderOf(h) <= 1 ? 1.0 : 0.0; });
    const SpectrumMatrix solution = solveNormalEquations(moments.gram, moments.cross, Samples(2, 1e-9));
    Samples entries;
    for (std::size_t h = 0; h < solution.rows(); ++h)
        for (std::size_t c = 0; c < solution.columns(); ++c)
            entries.push_back(solution(0, h, c).real());
    return constantMatrix(grid, solution.rows(), entries);
}

ArrayTheory::ArrayTheory(const Microphone& array, int order, Decibels largestBoost, MetresPerSecond speed,
                         const FrequencyGrid& grid)
    : microphone(array), limit(limitingFrequency(array, speed)),
      // A ridge of λ limits the gain to 1/(2√λ).
      ridge(0.25 / std::pow(amplitudeRatio(largestBoost), 2)) {
    requireRange("The order", order, 1, highestOrder);
    const std::vector<bool> visible = visibleHarmonics(microphone, order);
    if (std::none_of(visible.begin() + std::ptrdiff_t{order} * order, visible.end(), std::identity{}))
        throw InputError(
            "The {} capsules of \"{}\" cannot resolve any harmonic of order {}. Choose a lower order.",
            microphone.size(), microphone.name, order);
    Moments moments = momentsOf(microphone, order, speed, grid);
    idealPower = std::move(moments.idealPower);
    gram = std::move(moments.gram);
    cross = std::move(moments.cross);
    best = solveNormalEquations(gram, cross, Samples(grid.bins(), ridge));
}

SpectrumMatrix ArrayTheory::radial() const {
    SpectrumMatrix encoder = modeMatrix(microphone, idealPower, gram.grid());
    const SpectrumMatrix own = timesAdjoint(encoder, cross);
    const SpectrumMatrix noise = timesAdjoint(encoder, encoder);
    encoder.scale([&](std::size_t bin, std::size_t h, std::size_t) {
        if (idealPower[h] == 0)
            return Complex{};
        const Complex response = own(bin, h, h) / idealPower[h];
        return std::conj(response) / (std::norm(response) + ridge * noise(bin, h, h).real());
    });
    return encoder;
}

SpectrumMatrix ArrayTheory::gerzon() const {
    SpectrumMatrix encoder = radial();
    const SpectrumMatrix diffuse = timesAdjoint(encoder * gram, encoder);
    const SpectrumMatrix noise = timesAdjoint(encoder, encoder);
    encoder.scale([&](std::size_t bin, std::size_t h, std::size_t) {
        if (idealPower[h] == 0)
            return 0.0;
        const double toFlat =
            std::min(idealPower[h] / diffuse(bin, h, h).real(), 0.25 / (ridge * noise(bin, h, h).real()));
        // The change takes a third of an octave, so that the filter stays short.
        return std::pow(toFlat, smoothStep(3 * std::log2(gram.grid().frequency(bin) / limit + 1e-9)) / 2);
    });
    return encoder;
}

} // namespace ambilab::dsp
