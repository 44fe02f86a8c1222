#include "dsp/calibration/equalisation.hpp"

#include "dsp/calibration/whole_sphere.hpp"
#include "dsp/spatial/harmonics.hpp"

#include <algorithm>
#include <cmath>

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
    // In SN3D, W and the first order each carry a power of 1, whatever the direction.
    Samples colour = array.meanPower(encoder, harmonicCount(1), directions);
    for (double& power : colour)
        power /= 2;
    return smoothOverOctaves(colour, 1.0 / 6);
}

std::vector<Samples> diffuseTrebleGains(const SpectrumMatrix& encoder, const Samples& colour,
                                        const ArrayEstimate& array, MetresPerSecond speed) {
    // An output of order n is equalised from kr = n + firstKr on, and in full from one more.
    constexpr double firstKr = 0.5;
    constexpr double largestChange = 6; // Decibels. More would be needed only in a notch.
    const FrequencyGrid& grid = encoder.grid();
    SpectrumMatrix levelled = encoder;
    levelled.scale([&](std::size_t bin, std::size_t, std::size_t) { return 1 / std::sqrt(colour[bin]); });
    const SphereScore score(array, levelled);

    std::vector<Samples> gains(encoder.rows(), Samples(grid.bins()));
    for (std::size_t h = 0; h < gains.size(); ++h) {
        MagnitudeCurve levels;
        for (std::size_t third = 0; third < score.thirds().size(); ++third)
            if (const double level = score.diffuseLevel(h, third).value.value; std::isfinite(level))
                levels.points.push_back({score.thirds()[third].centre,
                                         Decibels{std::clamp(level, -largestChange, largestChange)}});
        for (std::size_t bin = 0; bin < grid.bins(); ++bin) {
            const double kr = grid.wavenumberAt(bin, speed) * array.microphone.radius().value;
            gains[h][bin] = amplitudeRatio(-levels.at(grid.frequency(std::max<std::size_t>(bin, 1))) *
                                           smoothStep(kr - std::max(orderOf(h), 1) - firstKr));
        }
    }
    return gains;
}

std::optional<Hertz> removeColour(SpectrumMatrix& encoder, std::span<const double> colour, Band band,
                                  Phase phase) {
    const BinRange bins = encoder.grid().binsIn(band);
    const double largest = amplitudeRatio(largestEqualisation);
    std::optional<Hertz> limitedFrom;
    Samples gains;
    for (std::size_t bin = 0; bin < encoder.bins(); ++bin) {
        const std::size_t inside = std::clamp(bin, bins.first, bins.end - 1);
        const double gain = 1 / std::sqrt(colour[inside]);
        if (gain > largest && !limitedFrom)
            limitedFrom = encoder.grid().frequency(inside);
        gains.push_back(std::min(gain, largest));
    }
    const Spectrum equaliser = withPhase(gains, phase);
    encoder.scale([&](std::size_t bin, std::size_t, std::size_t) { return equaliser[bin]; });
    return limitedFrom;
}

void holdOutside(SpectrumMatrix& matrix, Band band) {
    const BinRange bins = matrix.grid().binsIn(band);
    for (std::size_t bin = 0; bin < matrix.bins(); ++bin)
        if (const std::size_t inside = std::clamp(bin, bins.first, bins.end - 1); inside != bin)
            std::ranges::copy(matrix.at(inside), matrix.at(bin).begin());
}

} // namespace ambilab::dsp
