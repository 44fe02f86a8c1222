#include "dsp/signal/sweep_arrivals.hpp"

#include "dsp/core/statistics.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace ambilab::dsp {

namespace {

/// In power, against the mean. Gaussian noise stays below 40 in any file that fits the memory, and below 200
/// once a sweep has crowded it into part of the time.
constexpr double leastProminence = 200;
/// The direct sound may be weaker than a reflection, but a sweep's harmonics are weaker still, and come
/// sooner.
constexpr Seconds longestLeadOfDirectSound = milliseconds(50);
constexpr double weakestSweepArrival = 0.3;
/// A sweep that is played again is as strong within 10 dB, and its response has the same shape. No room gives
/// that after a whole sweep's length. Half a frame of offset leaves a correlation of 0.64.
constexpr double weakestRepeat = 0.3;
constexpr double leastLikeness = 0.5;
/// Of two sweeps within 2 dB, the first is used.
constexpr double aboutAsStrong = 0.8;
/// Room for the pulse's rise, before a late sweep's direct sound.
constexpr Seconds leadOfLateSweep = milliseconds(10);

std::size_t strongestIn(std::span<const double> samples) {
    const double peak = peakOf(samples);
    return static_cast<std::size_t>(
        std::ranges::find_if(samples, [peak](double s) { return std::abs(s) == peak; }) - samples.begin());
}

/// The normalised correlation of the stretches around two frames.
double likeness(std::span<const double> response, std::size_t a, std::size_t b, std::size_t reach) {
    const auto around = [&](std::size_t frame) { return response.subspan(frame - reach, 2 * reach); };
    if (std::min(a, b) < reach || std::max(a, b) + reach > response.size())
        return 0;
    const double product = std::transform_reduce(around(a).begin(), around(a).end(), around(b).begin(), 0.0);
    return std::abs(product) / real(2 * reach) / std::sqrt(meanSquare(around(a)) * meanSquare(around(b)));
}

/// The peak of the nearest repeat on one side of the strongest, if there is one.
std::optional<std::size_t> repeatOf(std::span<const double> response, std::size_t peak, bool later,
                                    std::size_t gap, Hertz rate) {
    if (later ? peak + gap >= response.size() : peak <= gap)
        return std::nullopt;
    const std::span<const double> side = later ? response.subspan(peak + gap) : response.first(peak - gap);
    const auto strong = [threshold = weakestRepeat * std::abs(response[peak])](double s) {
        return std::abs(s) >= threshold;
    };
    const std::ptrdiff_t nearest = later ? std::ranges::find_if(side, strong) - side.begin()
                                         : side.rend() - std::find_if(side.rbegin(), side.rend(), strong) - 1;
    if (nearest < 0 || nearest >= std::ssize(side))
        return std::nullopt;
    const auto first = static_cast<std::size_t>(
        std::max<std::ptrdiff_t>(nearest - static_cast<std::ptrdiff_t>(later ? 0 : gap / 2), 0));
    const std::size_t found = (later ? peak + gap : 0) + first +
                              strongestIn(side.subspan(first, std::min(gap / 2 + 1, side.size() - first)));
    return likeness(response, peak, found, framesIn(milliseconds(5), rate)) >= leastLikeness
               ? std::optional(found)
               : std::nullopt;
}

} // namespace

bool standsOutOfNoise(std::span<const double> response) {
    return std::pow(peakOf(response), 2) > leastProminence * meanSquare(response);
}

std::optional<SweepArrivals> findSweepArrivals(std::span<const double> response, std::size_t lead, Hertz rate,
                                               const SweepOutline& outline) {
    std::size_t peak = strongestIn(response);
    const double strongest = std::abs(response[peak]);
    if (!standsOutOfNoise(response))
        return std::nullopt;

    const std::size_t gap = std::max((outline.end - outline.start) * 19 / 20, framesIn(Seconds{0.1}, rate));
    std::optional<std::size_t> before = repeatOf(response, peak, false, gap, rate);
    while (before && *before >= lead && std::abs(response[*before]) >= aboutAsStrong * strongest)
        before = repeatOf(response, peak = *before, false, gap, rate);
    const std::optional<std::size_t> after = repeatOf(response, peak, true, gap, rate);

    const std::size_t reach =
        std::min(peak, framesIn(std::min(longestLeadOfDirectSound, outline.secondHarmonicLead / 2), rate));
    const auto direct =
        std::find_if(response.begin() + static_cast<std::ptrdiff_t>(peak - reach), response.end(),
                     [&](double s) { return std::abs(s) >= weakestSweepArrival * std::abs(response[peak]); });
    const std::ptrdiff_t used = direct - response.begin() - static_cast<std::ptrdiff_t>(lead);
    const auto arrival = [&](std::optional<std::size_t> other) {
        return other ? std::optional(used + static_cast<std::ptrdiff_t>(*other) -
                                     static_cast<std::ptrdiff_t>(peak))
                     : std::nullopt;
    };
    // The narrower the sweep, the longer its pulse rings before its peak.
    const auto rise = static_cast<std::ptrdiff_t>(
        framesIn(Seconds{2 / (outline.band.high - outline.band.low).value}, rate));
    return SweepArrivals{used, arrival(before), arrival(after), used < -rise};
}

void keepOneSweep(Signal& recording, const SweepArrivals& arrivals, const SweepOutline& outline) {
    const auto frameOf = [&](std::ptrdiff_t arrival) {
        return std::clamp<std::ptrdiff_t>(arrival + static_cast<std::ptrdiff_t>(outline.start), 0,
                                          static_cast<std::ptrdiff_t>(recording.frames()));
    };
    const std::ptrdiff_t first = arrivals.before ? frameOf(arrivals.used) : 0;
    const std::ptrdiff_t end =
        arrivals.after ? frameOf(*arrivals.after) : static_cast<std::ptrdiff_t>(recording.frames());
    const std::size_t lead =
        arrivals.late ? static_cast<std::size_t>(-arrivals.used) + framesIn(leadOfLateSweep, recording.rate)
                      : 0;
    for (Samples& channel : recording.channels) {
        std::fill(channel.begin(), channel.begin() + first, 0.0);
        std::fill(channel.begin() + end, channel.end(), 0.0);
        if (arrivals.late)
            fade(channel,
                 std::min(fadeOfLateStart(outline, static_cast<std::size_t>(-arrivals.used), recording.rate),
                          channel.size()),
                 0);
        channel.reserve(channel.size() + lead);
        channel.insert(channel.begin(), lead, 0.0);
    }
}

Hertz frequencyAt(const SweepOutline& outline, std::size_t frame, Hertz rate) {
    const Seconds played = durationOf(std::clamp(frame, outline.start, outline.end) - outline.start, rate);
    return outline.band.low * std::exp2(played / outline.secondHarmonicLead);
}

std::size_t fadeOfLateStart(const SweepOutline& outline, std::size_t frame, Hertz rate) {
    constexpr double periods = 3;
    return frame <= outline.start
               ? 0
               : framesIn(Seconds{periods / frequencyAt(outline, frame, rate).value}, rate);
}

double crestOf(std::span<const double> response, std::size_t reach) {
    const std::size_t peak = strongestIn(response);
    const std::size_t first = peak - std::min(peak, reach);
    const std::span<const double> near =
        response.subspan(first, std::min(peak + reach, response.size()) - first);
    return response[peak] * response[peak] /
           (meanSquare(near) * real(near.size()) / real(2 * reach) + 1e-300);
}

} // namespace ambilab::dsp
