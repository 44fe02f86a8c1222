#include "dsp/signal/time_window.hpp"

#include "dsp/core/error.hpp"
#include "dsp/core/statistics.hpp"
#include "dsp/signal/fft.hpp"

#include <algorithm>
#include <functional>

namespace ambilab::dsp {
namespace {

/// Short-time power from 1 to 12 kHz. Lower, a loudspeaker's own decay hides echoes; higher, band edges ring.
Samples echoEnvelope(const Signal& responses, Seconds smoothing) {
    const FrequencyGrid grid{responses.rate, fastFftSize(2 * responses.frames())};
    Samples gains(grid.bins());
    for (std::size_t bin = 0; bin < gains.size(); ++bin) {
        const double f = grid.frequency(bin).value;
        gains[bin] = smoothStep(f / 2500) * smoothStep((16000 - f) / 8000);
    }
    Signal filtered{responses.rate, {}};
    for (const Samples& channel : responses.channels) {
        Spectrum spectrum = fft(channel, grid.fftSize);
        std::ranges::transform(spectrum, gains, spectrum.begin(), std::multiplies{});
        filtered.channels.push_back(inverseFft(spectrum));
    }
    const Samples power = summedPower(filtered);
    const std::size_t half = framesIn(smoothing / 2, responses.rate);
    Samples envelope(responses.frames());
    for (std::size_t n = half; n < envelope.size(); ++n)
        envelope[n] = mean(std::span(power).subspan(n - half, 2 * half + 1));
    return envelope;
}

} // namespace

std::size_t findDirectSound(const Signal& responses, std::size_t first) {
    // In blocks, because a response may fill much of the memory.
    constexpr std::size_t block = 4096;
    Samples peaks;
    for (std::size_t start = first; start < responses.frames(); start += block)
        peaks.push_back(peakOf(summedPower(responses, start, block)));
    const auto firstStrong = [threshold = peakOf(peaks) / 4](const Samples& powers) {
        return static_cast<std::size_t>(
            std::ranges::find_if(powers, [&](double p) { return p >= threshold; }) - powers.begin());
    };
    const std::size_t start = std::min(first + block * firstStrong(peaks), responses.frames());
    const std::size_t onset = start + firstStrong(summedPower(responses, start, block));
    return onset + indexOfMaximum(summedPower(responses, onset, framesIn(milliseconds(0.5), responses.rate)));
}

std::optional<Reflection> findFirstReflection(const Signal& responses, std::size_t direct, Seconds earliest,
                                              Seconds latest) {
    const auto frames = [&](double ms) { return framesIn(milliseconds(ms), responses.rate); };
    const std::size_t lead = frames(5);
    const std::size_t end = lead + framesIn(latest, responses.rate);
    const Samples envelope = echoEnvelope(
        excerpt(responses, static_cast<std::ptrdiff_t>(direct) - static_cast<std::ptrdiff_t>(lead),
                end + frames(2)),
        milliseconds(0.3));
    const auto span = [&](std::size_t from, std::size_t to) {
        return std::span(envelope).subspan(from, to - from);
    };
    const double directPower = peakOf(span(lead - frames(0.5), lead + frames(0.5)));
    const double weakest = directPower * 1e-4;

    for (std::size_t n = lead + framesIn(earliest, responses.rate); n < end; ++n) {
        // An arrival is 9 dB above the typical level of the stretch that leads up to it.
        const auto before = span(std::max(n - frames(2), lead), std::max(n - frames(0.3), lead + 1));
        if (envelope[n] < weakest || envelope[n] < 8 * median({before.begin(), before.end()}))
            continue;
        return Reflection{durationOf(n - lead, responses.rate),
                          powerLevel(peakOf(span(n, n + frames(1))) / directPower)};
    }
    return std::nullopt;
}

std::optional<Reflection> findCloseEcho(const Signal& responses, std::size_t direct, Seconds latest) {
    const auto frames = [&](double ms) { return framesIn(milliseconds(ms), responses.rate); };
    const std::size_t lead = frames(5);
    const Samples envelope = echoEnvelope(
        excerpt(responses, static_cast<std::ptrdiff_t>(direct) - static_cast<std::ptrdiff_t>(lead), 2 * lead),
        milliseconds(0.15));
    const auto after = std::span(envelope).subspan(lead, framesIn(latest, responses.rate) + frames(0.3));
    const std::size_t echo = frames(0.45) + indexOfMaximum(after.subspan(frames(0.45)));
    const Decibels level = powerLevel(after[echo] / peakOf(after));
    if (level < Decibels{-14} || after[echo] < 4 * std::ranges::min(after.first(echo)))
        return std::nullopt;
    return Reflection{durationOf(echo, responses.rate), level};
}

void applyWindow(std::span<double> samples, std::size_t before) {
    fade(samples, before / 2, (samples.size() - before) / 3);
}

std::vector<Spectrum> windowedSpectra(const Signal& responses, std::size_t direct, TimeWindow window,
                                      const FrequencyGrid& grid) {
    const std::size_t before = framesIn(window.before, responses.rate);
    const std::size_t after = framesIn(window.after, responses.rate);
    if (before + after > grid.fftSize)
        throw std::logic_error("windowedSpectra: the window is longer than the transform");
    Signal cut = excerpt(responses, static_cast<std::ptrdiff_t>(direct) - static_cast<std::ptrdiff_t>(before),
                         before + after);
    Samples weights(cut.frames(), 1.0);
    applyWindow(weights, before);
    std::vector<Spectrum> spectra;
    for (Samples& channel : cut.channels) {
        std::ranges::transform(channel, weights, channel.begin(), std::multiplies{});
        spectra.push_back(centredSpectrum(channel, before, grid.fftSize));
    }
    return spectra;
}

void validate(const TimeWindow& window) {
    requireRange("The window's start before the direct sound", window.before.value * 1000, 0.2,
                 longestWindowBefore.value * 1000, " ms");
    requireRange("The window's end after the direct sound", window.after.value * 1000, 0.5,
                 longestWindowAfter.value * 1000, " ms");
}

} // namespace ambilab::dsp
