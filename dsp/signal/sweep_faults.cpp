#include "dsp/signal/sweep_faults.hpp"

#include "dsp/core/statistics.hpp"
#include "dsp/signal/fft.hpp"
#include "dsp/signal/long_fft.hpp"
#include "dsp/signal/sweep_arrivals.hpp"

#include <algorithm>
#include <numbers>
#include <tuple>

namespace ambilab::dsp {

namespace {

/// A slice of this width tells its onset to some 3 ms.
constexpr Hertz narrowestTimedSlice{300};
/// In power, against the median. Gaussian noise stays below 90.
constexpr double leastProminenceOfSlice = 130;
/// In power, against the strongest slice. Weaker ones may hold nothing but harmonics, or but stray sounds.
constexpr double strongestHarmonics = 0.01;
constexpr double strongestStraySound = 1e-4;
/// In no room does sound begin this much later at one frequency than at another.
constexpr Seconds largestSpreadOfOnsets = milliseconds(100);
/// In power, against the peak. A hall's direct sound is seldom weaker, and harmonics seldom stronger.
constexpr double onsetLevel = 0.03;
/// In power, against its mean, within the time of a build-up.
constexpr double noiseCrestFactor = 20;
/// No reverberation takes longer to build up.
constexpr Seconds longestBuildUp = milliseconds(300);
/// Onsets that differ by less from slice to slice may do so by chance.
constexpr Seconds leastRiseOfOnsets = milliseconds(2);

/// Of some thousands of evenly spaced values.
double roughMedian(const Samples& values) {
    Samples some;
    for (std::size_t n = 0; n < values.size(); n += values.size() / 4096 + 1)
        some.push_back(values[n]);
    return median(some);
}

/// None if noise may have reached that level.
std::optional<std::size_t> onsetBefore(std::size_t peak, const Samples& power, Hertz rate) {
    std::size_t first = peak - std::min(peak, framesIn(longestBuildUp, rate));
    while (power[first] < onsetLevel * power[peak])
        ++first;
    const std::size_t end = first - std::min(first, framesIn(milliseconds(10), rate));
    const std::size_t length = std::min(end, framesIn(milliseconds(50), rate));
    const bool quietBefore =
        length > 0 &&
        noiseCrestFactor * mean(std::span(power).subspan(end - length, length)) < onsetLevel * power[peak];
    return quietBefore ? std::optional(first) : std::nullopt;
}

/// The mean rise from one onset to the next, if three or more agree to a third.
std::optional<Seconds> steadyRiseOfOnsets(std::span<const SliceLatency> slices) {
    Samples rises;
    for (std::size_t n = 1; n < slices.size(); ++n)
        if (slices[n].onset && slices[n - 1].onset)
            rises.push_back((*slices[n].onset - *slices[n - 1].onset).value);
    if (rises.size() < 3)
        return std::nullopt;
    const double usual = mean(rises);
    const bool steady = std::ranges::all_of(
        rises, [usual](double rise) { return std::abs(rise - usual) < std::abs(usual) / 3; });
    return steady && std::abs(usual) >= leastRiseOfOnsets.value ? std::optional(Seconds{usual})
                                                                : std::nullopt;
}

} // namespace

std::vector<SliceLatency> latencyBySlice(std::span<const double> recordedChannel, const Signal& sweep,
                                         const SweepOutline& outline) {
    constexpr std::size_t slices = 8;
    const std::size_t length = (outline.end - outline.start) / slices;
    const LongFft transform(fastFftSize(std::max(recordedChannel.size(), outline.end) + length));
    Samples room;
    const std::span<const Complex> recorded = transform.forward(recordedChannel, room);
    Samples power;
    std::vector<SliceLatency> latencies;
    double strongest = 1e-300;
    for (std::size_t start = outline.start; latencies.size() < slices; start += length) {
        const auto slice = std::span(sweep.channels.front()).subspan(start, length);
        Samples faded(slice.begin(), slice.end());
        fade(faded, length / 4, length / 4);
        const std::span<Complex> cross = transform.forward(faded, power);
        std::ranges::transform(recorded, cross, cross.begin(),
                               [](Complex r, Complex s) { return r * std::conj(s); });
        transform.backward(power);
        std::ranges::transform(power, power.begin(), [](double s) { return s * s; });
        const std::size_t peak = indexOfMaximum(power);
        const Seconds played = durationOf(start, sweep.rate);

        latencies.push_back({durationOf(peak, sweep.rate) - played,
                             {},
                             power[peak] > leastProminenceOfSlice * roughMedian(power)});
        const Hertz width =
            frequencyAt(outline, start + length, sweep.rate) - frequencyAt(outline, start, sweep.rate);
        strongest = std::max(strongest, power[peak]);
        latencies.back().strength = width >= narrowestTimedSlice ? power[peak] : 0;
        if (const auto onset = onsetBefore(peak, power, sweep.rate); onset && width >= narrowestTimedSlice)
            latencies.back().onset = durationOf(*onset, sweep.rate) - played;
    }
    for (SliceLatency& slice : latencies)
        slice.strength /= strongest;
    return latencies;
}

std::optional<double> speedError(std::span<const SliceLatency> slices, Seconds sweepDuration) {
    const Seconds sliceDuration = sweepDuration / real(slices.size());
    Samples rises;
    for (std::size_t n = 1; n < slices.size(); ++n)
        rises.push_back((slices[n].peak - slices[n - 1].peak) / sliceDuration);
    const double usual = median(rises);
    // In noise alone the rises are large and random, and some agree roughly by chance.
    const double tolerance = std::min(0.5 * std::abs(usual), 0.04 + 0.05 * std::abs(usual));
    const auto steady =
        std::ranges::count_if(rises, [&](double rise) { return std::abs(rise - usual) < tolerance; });
    if (const std::optional<Seconds> rise = steadyRiseOfOnsets(slices))
        return *rise / sliceDuration;
    return std::abs(usual) >= 0.002 && steady >= 4 ? std::optional(usual) : std::nullopt;
}

Seconds latencySpread(std::span<const SliceLatency> slices) {
    const auto [earliest, latest] = std::ranges::minmax(slices.subspan(2), {}, &SliceLatency::peak);
    return latest.peak - earliest.peak;
}

bool holdsAnotherSweep(std::span<const SliceLatency> slices, const SweepOutline& outline) {
    // Up to the eighth harmonic.
    const Seconds largestSpreadOfPeaks = longestBuildUp + outline.secondHarmonicLead * 3;
    for (const SliceLatency& early : slices)
        for (const SliceLatency& late : slices) {
            if (!early.heard || !late.heard || std::min(early.strength, late.strength) < strongestStraySound)
                continue;
            if (late.peak - early.peak > largestSpreadOfPeaks ||
                (early.strength > strongestHarmonics && early.onset && late.onset &&
                 *late.onset - *early.onset > largestSpreadOfOnsets))
                return true;
        }
    return false;
}

Decibels harmonicDistortion(const Signal& responses, std::size_t direct, const SweepOutline& outline) {
    const auto powerIn = [&](std::size_t from, std::size_t frames) {
        return summedPower(excerpt(responses, static_cast<std::ptrdiff_t>(from), frames));
    };
    const std::size_t width = framesIn(milliseconds(2), responses.rate);
    // Peaks, not energies: harmonics above the sweep's last frequency are deconvolved into a long ringing.
    const double fundamental = peakOf(powerIn(std::max(direct, width) - width, 2 * width));
    double harmonics = 0;
    for (const double harmonic : {2.0, 3.0}) {
        // The sweep's own limits are known to a few per cent only, and so is the lead.
        const std::size_t lead = framesIn(outline.secondHarmonicLead * std::log2(harmonic), responses.rate);
        if (lead < 10 * width || lead + lead / 8 > direct)
            continue;
        const Samples stretch = powerIn(direct - lead - lead / 8, lead / 4);
        if (const double peak = peakOf(stretch); peak > 100 * median(stretch))
            harmonics += peak;
    }
    return powerLevel(harmonics / (fundamental + 1e-300));
}

std::optional<double> smearingDrift(const Spectrum& pulse, const FrequencyGrid& grid,
                                    const SweepOutline& outline, double guess) {
    constexpr double leastSharpening = 1.5;
    const double timePerNeper = outline.secondHarmonicLead.value / std::numbers::ln2;
    const double top = outline.band.high.value;
    // Less than a radian of curvature cannot smear that much.
    if (std::abs(guess) * timePerNeper * top < 0.5)
        return std::nullopt;
    const auto peakWithout = [&](double drift) {
        // The drift delays each frequency by its share of the time at which the sweep played it.
        Spectrum sharpened(4 * (pulse.size() - 1) + 1);
        for (std::size_t bin = 1; bin < pulse.size(); ++bin) {
            const double f = grid.frequency(bin).value;
            sharpened[bin] =
                pulse[bin] * std::polar(1.0, 2 * pi * drift * timePerNeper * f * (std::log(f / top) - 1));
        }
        return peakOf(inverseFft(sharpened));
    };
    double best = 0;
    double sharpest = 0;
    for (int step = -6; step <= 6; ++step)
        if (const double drift = guess * (1 + 0.05 * step), peak = peakWithout(drift); peak > sharpest)
            std::tie(best, sharpest) = std::pair(drift, peak);
    return sharpest > leastSharpening * peakWithout(0) ? std::optional(best) : std::nullopt;
}

} // namespace ambilab::dsp
