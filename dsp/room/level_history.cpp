#include "dsp/room/level_history.hpp"

#include "dsp/core/statistics.hpp"

#include <algorithm>

namespace ambilab::dsp {

Samples blockPowers(std::span<const double> samples, std::size_t block) {
    Samples powers;
    for (std::size_t first = 0; first + block <= samples.size(); first += block)
        powers.push_back(meanSquare(samples.subspan(first, block)));
    return powers;
}

Samples runningMedian(std::span<const double> values, std::size_t reach) {
    Samples medians(values.size());
    for (std::size_t n = 0; n < values.size(); ++n) {
        const std::size_t first = n - std::min(n, reach);
        medians[n] = quantileOf(values.subspan(first, std::min(n + reach + 1, values.size()) - first), 0.5);
    }
    return medians;
}

double quantileOf(std::span<const double> values, double share) {
    if (values.empty())
        return 0;
    Samples copy(values.begin(), values.end());
    const auto place = copy.begin() + static_cast<std::ptrdiff_t>(share * real(copy.size() - 1));
    std::ranges::nth_element(copy, place);
    return *place;
}

double quietestPower(std::span<const double> powers) {
    constexpr double quietShare = 0.05;
    Samples sounding(powers.begin(), powers.end());
    std::erase(sounding, 0.0);
    return quantileOf(sounding, quietShare);
}

std::span<const double> withoutSilentEnd(std::span<const double> samples) {
    while (!samples.empty() && samples.back() == 0)
        samples = samples.first(samples.size() - 1);
    return samples;
}

FittedLine lineThrough(std::span<const double> values) {
    const double middle = (real(values.size()) - 1) / 2;
    double cross = 0;
    double spread = 0;
    for (std::size_t n = 0; n < values.size(); ++n) {
        cross += (real(n) - middle) * values[n];
        spread += (real(n) - middle) * (real(n) - middle);
    }
    return {mean(values) - cross / spread * middle, cross / spread};
}

} // namespace ambilab::dsp
