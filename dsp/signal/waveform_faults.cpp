#include "dsp/signal/waveform_faults.hpp"

#include "dsp/core/statistics.hpp"

namespace ambilab::dsp {

std::size_t countClippedSamples(std::span<const double> samples) {
    const double peak = peakOf(samples);
    if (peak < 0.01)
        return 0;
    const double top = peak * (1 - 1e-5);
    const bool atFullScale = peak > 0.999 && peak < 1.001;
    std::size_t clipped = 0;
    for (std::size_t n = 1; n < samples.size(); ++n) {
        if (std::abs(samples[n]) < top)
            continue;
        const std::size_t first = n;
        while (n + 1 < samples.size() && std::abs(samples[n + 1] - samples[first]) < 1e-5 * peak)
            ++n;
        const std::size_t length = n + 1 - first;
        // A smooth crest that stays this flat for three samples is also nearly flat just before them.
        const bool abrupt = peak - std::abs(samples[first - 1]) > 3e-4 * peak;
        if (atFullScale || (length >= 3 && abrupt))
            clipped += length;
    }
    return clipped;
}

std::optional<std::size_t> findRunOfZeros(std::span<const double> samples, std::size_t length) {
    // Quiet passages of an integer file hold zeros too: count only runs with sound on both sides.
    const double audible = std::max(0.003 * peakOf(samples), 5e-4);
    for (std::size_t n = length; n < samples.size(); ++n) {
        const std::size_t first = n;
        while (n < samples.size() && samples[n] == 0)
            ++n;
        if (n - first >= length && n + length <= samples.size() &&
            peakOf(samples.subspan(first - length, length)) > audible &&
            peakOf(samples.subspan(n, length)) > audible)
            return first;
    }
    return std::nullopt;
}

} // namespace ambilab::dsp
