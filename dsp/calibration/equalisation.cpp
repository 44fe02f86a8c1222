#include "dsp/calibration/equalisation.hpp"

#include <algorithm>

namespace ambilab::dsp {

Samples capsuleColour(std::span<const Complex> meanCapsule, std::span<const double> referencePower,
                      const MagnitudeCurve& calibration, const FrequencyGrid& grid) {
    // The ratio is smoothed in decibels: the loudspeaker cancels first, and a notch in the reference has no
    // more weight than a peak.
    Samples level(grid.bins());
    for (std::size_t bin = 0; bin < level.size(); ++bin)
        level[bin] = (powerLevel(std::norm(meanCapsule[bin])) - powerLevel(referencePower[bin]) +
                      calibration.at(grid.frequency(bin)))
                         .value;
    Samples colour = smoothOverOctaves(level, 1.0 / 6);
    const double middle = bandMean(colour, grid, {Hertz{800}, Hertz{1250}});
    for (double& value : colour)
        value = std::pow(10.0, (value - middle) / 10);
    return colour;
}

Samples encodedColour(const SpectrumMatrix& encoder, const FittedArray& array, const Quadrature& directions) {
    const SpectrumMatrix encoded = encoder * array.response(directions.directions);
    // In SN3D, W and the first order each carry a power of 1, whatever the direction.
    Samples colour(encoded.bins());
    for (std::size_t bin = 0; bin < colour.size(); ++bin)
        for (std::size_t d = 0; d < encoded.columns(); ++d)
            colour[bin] += directions.weights[d] * energy(encoded.column(bin, d).first(4)) / 2;
    return smoothOverOctaves(colour, 1.0 / 6);
}

std::optional<Hertz> removeColour(SpectrumMatrix& encoder, std::span<const double> colour, Band band) {
    const BinRange bins = encoder.grid().binsIn(band);
    const double largest = amplitudeRatio(largestEqualisation);
    std::optional<Hertz> limitedFrom;
    for (std::size_t bin = 0; bin < encoder.bins(); ++bin) {
        const std::size_t inside = std::clamp(bin, bins.first, bins.end - 1);
        const double gain = 1 / std::sqrt(colour[inside]);
        if (gain > largest && !limitedFrom)
            limitedFrom = encoder.grid().frequency(inside);
        for (Complex& entry : encoder.at(bin))
            entry *= std::min(gain, largest);
    }
    return limitedFrom;
}

void holdOutside(SpectrumMatrix& matrix, Band band) {
    const BinRange bins = matrix.grid().binsIn(band);
    for (std::size_t bin = 0; bin < matrix.bins(); ++bin)
        if (const std::size_t inside = std::clamp(bin, bins.first, bins.end - 1); inside != bin)
            std::ranges::copy(matrix.at(inside), matrix.at(bin).begin());
}

} // namespace ambilab::dsp
