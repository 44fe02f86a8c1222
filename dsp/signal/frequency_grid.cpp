#include "dsp/signal/frequency_grid.hpp"

#include "dsp/core/statistics.hpp"

#include <algorithm>
#include <array>

namespace ambilab::dsp {

std::size_t FrequencyGrid::nearestBin(Hertz frequency) const {
    return std::min(static_cast<std::size_t>(std::llround(frequency / rate * real(fftSize))), bins() - 1);
}

BinRange FrequencyGrid::binsIn(Band band) const {
    const auto first = static_cast<std::size_t>(std::ceil(band.low / rate * real(fftSize)));
    const auto end = std::min(static_cast<std::size_t>(band.high / rate * real(fftSize)) + 1, bins());
    if (first < end)
        return {first, end};
    const std::size_t nearest = nearestBin((band.low + band.high) / 2);
    return {nearest, nearest + 1};
}

double FrequencyGrid::wavenumberAt(std::size_t bin, MetresPerSecond speed) const {
    return wavenumber(bin == 0 ? frequency(1) / 2 : frequency(bin), speed);
}

std::vector<OctaveBand> octaveBands(Band range, int perOctave) {
    const double step = 0.3 / perOctave;
    const auto index = [step](Hertz f) { return std::log10(f.value / 1000) / step; };
    const double halfWidth = std::pow(10.0, step / 2);
    std::vector<OctaveBand> bands;
    for (auto n = std::lround(std::ceil(index(range.low * 0.98)));
         static_cast<double>(n) <= index(range.high * 1.02); ++n) {
        const Hertz centre{1000 * std::pow(10.0, static_cast<double>(n) * step)};
        bands.push_back({centre, {centre / halfWidth, centre * halfWidth}});
    }
    return bands;
}

std::vector<double> smoothOverOctaves(std::span<const double> perBin, double octaves) {
    // Summed from the top, where spectra are weakest, so that differences of the sums keep their precision.
    std::vector<double> sumFrom(perBin.size() + 1);
    for (std::size_t bin = perBin.size(); bin-- > 0;)
        sumFrom[bin] = sumFrom[bin + 1] + perBin[bin];
    const double halfWidth = std::exp2(octaves / 2);
    std::vector<double> smooth(perBin.size());
    for (std::size_t bin = 0; bin < perBin.size(); ++bin) {
        const auto first = static_cast<std::size_t>(std::ceil(real(bin) / halfWidth));
        const auto end = std::min(static_cast<std::size_t>(real(bin) * halfWidth) + 1, perBin.size());
        smooth[bin] = (sumFrom[first] - sumFrom[end]) / real(end - first);
    }
    return smooth;
}

double bandMean(const std::vector<double>& perBin, const FrequencyGrid& grid, Band band) {
    return mean(grid.binsIn(band).of(perBin));
}

std::vector<double> powerOf(std::span<const Complex> spectrum) {
    std::vector<double> power(spectrum.size());
    std::ranges::transform(spectrum, power.begin(), [](Complex bin) { return std::norm(bin); });
    return power;
}

Hertz nominal(Hertz centre) {
    constexpr std::array names{100, 125, 160, 200, 250, 315, 400, 500, 630, 800};
    const auto index = static_cast<std::size_t>(std::lround(10 * std::log10(centre.value)));
    const std::size_t decade = index / 10;
    return Hertz{names.at(index % 10) * std::pow(10.0, real(decade)) / 100};
}

} // namespace ambilab::dsp
