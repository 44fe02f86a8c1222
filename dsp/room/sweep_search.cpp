#include "dsp/room/sweep_search.hpp"

#include "dsp/core/statistics.hpp"
#include "dsp/room/level_history.hpp"
#include "dsp/signal/fft.hpp"

#include <algorithm>
#include <cmath>

namespace ambilab::dsp {

namespace {

constexpr Seconds searchStep = milliseconds(10);
/// In amplitude, against the usual peak of a block before it. Those of noise keep within a factor of 2.
constexpr double leastSweepOverNoise = 8;
/// In amplitude, against the strongest. Positions in one room differ by far less than 50 dB.
constexpr double faintestSweep = 3e-3;

} // namespace

SweepSearch::SweepSearch(std::span<const double> sweep, Hertz rate)
    : block(framesIn(searchStep, rate)), length((sweep.size() / block + 1) * block),
      size(fastFftSize(4 * length)), filter(fft(sweep, size)), pending(length) {
    // Only the phase is undone, so that no band's noise is raised.
    const double least =
        1e-2 * std::abs(std::ranges::max(filter, {}, [](Complex bin) { return std::norm(bin); }));
    for (Complex& bin : filter)
        bin = std::conj(bin) / (std::abs(bin) + least);
}

void SweepSearch::add(std::span<const double> recording) {
    pending.insert(pending.end(), recording.begin(), recording.end());
    while (pending.size() >= 4 * length)
        correlatePending();
}

void SweepSearch::correlatePending() {
    Spectrum bins = fft(std::span(pending).first(4 * length), size);
    for (std::size_t bin = 0; bin < bins.size(); ++bin)
        bins[bin] *= filter[bin];
    const Samples correlation = inverseFft(bins);
    for (std::size_t first = 0; first < 3 * length; first += block)
        peaks.push_back(peakOf(std::span(correlation).subspan(first, block)));
    pending.erase(pending.begin(), pending.begin() + static_cast<std::ptrdiff_t>(3 * length));
}

std::vector<std::ptrdiff_t> SweepSearch::finish() {
    const std::size_t blocks = peaks.size() + pending.size() / block;
    add(Samples(4 * length));
    peaks.resize(blocks);
    const std::size_t reach = length / block * 9 / 10 + 1;
    const double least = faintestSweep * peakOf(peaks);
    std::vector<std::ptrdiff_t> starts;
    for (std::size_t n = 0; n < peaks.size(); ++n) {
        const std::size_t first = n - std::min(n, reach);
        const std::span<const double> around =
            std::span(peaks).first(std::min(n + reach, peaks.size())).subspan(first);
        if (peaks[n] > least && first + indexOfMaximum(around) == n &&
            peaks[n] > leastSweepOverNoise * quantileOf(around.first(n - first), 0.5))
            starts.push_back(static_cast<std::ptrdiff_t>(n * block) - static_cast<std::ptrdiff_t>(length));
    }
    return starts;
}

Samples sweepOfInverseFilter(std::span<const double> inverse) {
    constexpr std::size_t parts = 20;
    constexpr double amplitude = 0.5;
    const std::span<const double> sounding = withoutSilentEnd(inverse);
    const Samples reversed(sounding.rbegin(), sounding.rend());
    const std::span<const double> own = withoutSilentEnd(reversed);
    Samples sweep(own.begin(), own.end());
    const std::size_t block = sweep.size() / parts;
    if (block == 0)
        return sweep;
    // Its level rises in a straight line. The outer parts hold the fades.
    Samples levels = blockPowers(sweep, block);
    std::ranges::transform(levels, levels.begin(), [](double power) { return std::log(power + 1e-300) / 2; });
    const double slope = lineThrough(std::span(levels).subspan(2, parts - 4)).slope / real(block);
    for (std::size_t n = 0; n < sweep.size(); ++n)
        sweep[n] *= std::exp(-slope * real(n));
    const double gain = amplitude / peakOf(sweep);
    for (double& sample : sweep)
        sample *= gain;
    return sweep;
}

} // namespace ambilab::dsp
