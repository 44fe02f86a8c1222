#pragma once

#include "dsp/core/units.hpp"

#include <algorithm>
#include <array>
#include <numeric>
#include <span>
#include <vector>

namespace ambilab::dsp {

// Each of these gives 0 for no values.

inline double mean(std::span<const double> values) {
    return values.empty() ? 0 : std::reduce(values.begin(), values.end()) / real(values.size());
}

inline double meanSquare(std::span<const double> values) {
    if (values.empty())
        return 0;
    return std::transform_reduce(values.begin(), values.end(), values.begin(), 0.0) / real(values.size());
}

inline double median(std::vector<double> values) {
    if (values.empty())
        return 0;
    const auto middle = values.begin() + std::ssize(values) / 2;
    std::ranges::nth_element(values, middle);
    return values.size() % 2 == 1 ? *middle : (*middle + *std::max_element(values.begin(), middle)) / 2;
}

inline double peakOf(std::span<const double> values) {
    // Separate running maxima let the processor work on several values at once.
    std::array<double, 8> peaks{};
    for (; values.size() >= peaks.size(); values = values.subspan(peaks.size()))
        for (std::size_t n = 0; n < peaks.size(); ++n)
            peaks[n] = std::max(peaks[n], std::abs(values[n]));
    for (const double value : values)
        peaks[0] = std::max(peaks[0], std::abs(value));
    return std::ranges::max(peaks);
}

inline std::size_t indexOfMaximum(std::span<const double> values) {
    return static_cast<std::size_t>(std::ranges::max_element(values) - values.begin());
}

} // namespace ambilab::dsp
