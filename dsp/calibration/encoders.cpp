#include "dsp/calibration/encoders.hpp"

#include "dsp/core/error.hpp"
#include "dsp/spatial/harmonics.hpp"

#include <algorithm>

namespace ambilab::dsp {
namespace {

SpectrumMatrix fitOverDirections(const Microphone& microphone, int order, double lambda,
                                 MetresPerSecond speed, const FrequencyGrid& grid) {
    const Quadrature design = designDirections(microphone, order, speed);
    const Propagation far{speed, std::nullopt};
    SpectrumMatrix response = arrayResponse(microphone, design.directions, far, grid);
    SpectrumMatrix target = idealResponse(order, design.directions, far, grid);
    std::vector<double> roots(design.weights.size());
    std::ranges::transform(design.weights, roots.begin(), [](double weight) { return std::sqrt(weight); });
    const std::vector<bool> visible = visibleHarmonics(microphone, order);
    response.scale([&](std::size_t, std::size_t, std::size_t d) { return roots[d]; });
    target.scale([&](std::size_t, std::size_t h, std::size_t d) { return visible[h] ? roots[d] : 0.0; });
    return solveRidge(response, target, lambda);
}

} // namespace

Quadrature designDirections(const Microphone& microphone, int order, MetresPerSecond speed) {
    // An array's response holds orders up to about kr + 1.
    const double kr = wavenumber(Hertz{20000}, speed) * microphone.radius().value;
    const auto rings = static_cast<std::size_t>(std::max(kr + 3, order + 3.0));
    return microphone.isPlanar() ? horizonQuadrature(4 * rings) : sphereQuadrature(rings);
}

SpectrumMatrix plainEncoder(const Microphone& microphone, int order, const FrequencyGrid& grid) {
    const SpectrumMatrix coincident = fitOverDirections(withRadius(microphone, Metres{}), std::min(order, 1),
                                                        1e-9, speedOfSound(roomTemperature), {grid.rate, 2});
    SpectrumMatrix encoder(grid, harmonicCount(order), microphone.size());
    for (std::size_t h = 0; h < coincident.rows(); ++h)
        for (std::size_t c = 0; c < microphone.size(); ++c)
            encoder.setSpectrum(h, c, Spectrum(grid.bins(), coincident(0, h, c).real()));
    return encoder;
}

SpectrumMatrix leastSquaresEncoder(const Microphone& microphone, int order, Decibels largestBoost,
                                   MetresPerSecond speed, const FrequencyGrid& grid) {
    requireRange("The order", order, 1, highestOrder);
    const std::vector<bool> visible = visibleHarmonics(microphone, order);
    if (std::none_of(visible.begin() + std::ptrdiff_t{order} * order, visible.end(), std::identity{}))
        throw InputError(
            "The {} capsules of \"{}\" cannot tell any harmonic of order {} from the lower orders. "
            "Choose a lower order.",
            microphone.size(), microphone.name, order);
    // A ridge of λ limits the gain to 1/(2√λ).
    return fitOverDirections(microphone, order, 0.25 / std::pow(amplitudeRatio(largestBoost), 2), speed,
                             grid);
}

} // namespace ambilab::dsp
