#include "dsp/signal/sweep_faults.hpp"

#include "dsp/core/statistics.hpp"
#include "dsp/signal/fft.hpp"

#include <algorithm>

namespace ambilab::dsp {

std::vector<Seconds> latencyBySlice(const Signal& recordedChannel, const Signal& sweep,
                                    const SweepOutline& outline) {
    constexpr std::size_t slices = 8;
    const std::size_t length = (outline.end - outline.start) / slices;
    const std::size_t size = fastFftSize(std::max(recordedChannel.frames(), outline.end) + length);
    const Spectrum recorded = fft(recordedChannel.channels.front(), size);
    std::vector<Seconds> latencies;
    for (std::size_t start = outline.start; latencies.size() < slices; start += length) {
        Samples slice = excerpt(sweep, static_cast<std::ptrdiff_t>(start), length).channels.front();
        fade(slice, length / 4, length / 4);
        Spectrum cross = fft(slice, size);
        std::ranges::transform(recorded, cross, cross.begin(),
                               [](Complex r, Complex s) { return r * std::conj(s); });
        const std::size_t peak = indexOfMaximum(summedPower({sweep.rate, {inverseFft(cross)}}));
        latencies.push_back(durationOf(peak, sweep.rate) - durationOf(start, sweep.rate));
    }
    return latencies;
}

std::optional<double> speedError(std::span<const Seconds> slices, Seconds sweepDuration) {
    Samples rises;
    for (std::size_t n = 1; n < slices.size(); ++n)
        rises.push_back((slices[n] - slices[n - 1]) / sweepDuration * real(slices.size()));
    const double usual = median(rises);
    // In noise alone the rises are large and random, and some agree roughly by chance.
    const double tolerance = std::min(0.5 * std::abs(usual), 0.04 + 0.05 * std::abs(usual));
    const auto steady =
        std::ranges::count_if(rises, [&](double rise) { return std::abs(rise - usual) < tolerance; });
    return std::abs(usual) >= 0.002 && steady >= 4 ? std::optional(usual) : std::nullopt;
}

Seconds latencySpread(std::span<const Seconds> slices) {
    const auto [earliest, latest] = std::ranges::minmax(slices.subspan(2));
    return latest - earliest;
}

Decibels harmonicDistortion(const Signal& responses, std::size_t direct, const SweepOutline& outline) {
    const Samples power = summedPower(responses);
    const std::size_t width = framesIn(milliseconds(2), responses.rate);
    // Peaks, not energies: harmonics above the sweep's last frequency are deconvolved into a long ringing.
    const std::size_t first = std::max(direct, width) - width;
    const double fundamental =
        peakOf(std::span(power).subspan(first, std::min(2 * width, power.size() - first)));
    double harmonics = 0;
    for (const double harmonic : {2.0, 3.0}) {
        // The sweep's own limits are known to a few per cent only, and so is the lead.
        const std::size_t lead = framesIn(outline.secondHarmonicLead * std::log2(harmonic), responses.rate);
        if (lead < 10 * width || lead + lead / 8 > direct)
            continue;
        const auto stretch = std::span(power).subspan(direct - lead - lead / 8, lead / 4);
        if (const double peak = peakOf(stretch); peak > 100 * median({stretch.begin(), stretch.end()}))
            harmonics += peak;
    }
    return powerLevel(harmonics / (fundamental + 1e-300));
}

} // namespace ambilab::dsp
