#include "dsp/signal/sweep.hpp"

#include "dsp/core/error.hpp"
#include "dsp/core/large_pages.hpp"
#include "dsp/core/statistics.hpp"
#include "dsp/signal/fft.hpp"
#include "dsp/signal/frequency_grid.hpp"
#include "dsp/signal/long_fft.hpp"

#include <algorithm>

namespace ambilab::dsp {

void validate(const SweepSettings& settings, Hertz rate) {
    requireRange("The sample rate", rate.value, 8000, 384000, " Hz");
    requireRange("The sweep's duration", settings.duration.value, 0.1, 120, " s");
    requireRange("The capture length", settings.tail.value, 0, 30, " s");
    requireRange("The sweep's amplitude", settings.amplitude, 1e-5, 1);
    if (!(settings.band.high <= rate / 2))
        throw InputError("The sweep ends at {:g} Hz, above half the sample rate of {:g} Hz. Lower its end or "
                         "raise the rate.",
                         settings.band.high.value, rate.value);
    if (!(settings.band.low >= Hertz{1} && settings.band.low < settings.band.high))
        throw InputError(
            "The sweep starts at {:g} Hz; it must start at 1 Hz or more, and below its end at {:g} Hz.",
            settings.band.low.value, settings.band.high.value);
}

Signal makeSweep(const SweepSettings& settings, Hertz rate) {
    validate(settings, rate);
    const double timeConstant = settings.duration.value / std::log(settings.band.high / settings.band.low);
    const double scale = 2 * pi * settings.band.low.value * timeConstant;
    Samples samples(framesIn(settings.duration, rate));
    for (std::size_t n = 0; n < samples.size(); ++n)
        samples[n] = settings.amplitude * std::sin(scale * std::expm1(real(n) / rate.value / timeConstant));
    // Long enough not to click, and short enough to cost only a few per cent of either end frequency.
    fade(samples, framesIn(std::min(milliseconds(20), settings.duration / 100), rate),
         framesIn(std::min(milliseconds(5), settings.duration / 200), rate));
    samples.resize(samples.size() + framesIn(settings.tail, rate));
    return {rate, {std::move(samples)}};
}

Signal repeated(const Signal& signal, std::size_t count) {
    Signal result = silence(signal.rate, signal.channels.size(), 0);
    for (std::size_t c = 0; c < signal.channels.size(); ++c)
        for (std::size_t n = 0; n < count; ++n)
            result.channels[c].insert(result.channels[c].end(), signal.channels[c].begin(),
                                      signal.channels[c].end());
    return result;
}

Signal averageRepeats(const Signal& recording, std::size_t period, std::size_t count) {
    if (count == 0 || (count - 1) * period >= recording.frames())
        throw InputError("The recording is too short to hold {} sweeps.", count);
    Signal average =
        silence(recording.rate, recording.channels.size(), recording.frames() - (count - 1) * period);
    const double weight = 1 / real(count);
    for (std::size_t c = 0; c < average.channels.size(); ++c)
        for (std::size_t repeat = 0; repeat < count; ++repeat)
            for (std::size_t n = 0; n < average.frames(); ++n)
                average.channels[c][n] += weight * recording.channels[c][repeat * period + n];
    return average;
}

namespace {

Samples powerSpectrumOf(const Samples& samples, const LongFft& transform) {
    Samples room;
    const std::span<const Complex> bins = transform.forward(samples, room);
    Samples power;
    resizeLarge(power, bins.size());
    transform.forEachBin([&](std::size_t place, std::size_t bin) { power[bin] = std::norm(bins[place]); });
    return power;
}

} // namespace

SweepOutline outlineOf(const Signal& sweep) {
    const Samples& samples = sweep.channels.at(0);
    const double peak = peakOf(samples);
    if (peak == 0)
        throw InputError("The sweep is silent.");
    const auto audible = [peak](double sample) { return std::abs(sample) > 1e-3 * peak; };
    SweepOutline outline;
    outline.start = static_cast<std::size_t>(std::ranges::find_if(samples, audible) - samples.begin());
    outline.end =
        static_cast<std::size_t>(samples.rend() - std::find_if(samples.rbegin(), samples.rend(), audible));

    // A linear sweep is white and a logarithmic one pink: a bin counts if it is strong by either measure.
    const FrequencyGrid grid{sweep.rate, fastFftSize(samples.size())};
    const Samples white = smoothOverOctaves(powerSpectrumOf(samples, LongFft(grid.fftSize)), 0.02);
    const auto pink = [&](std::size_t bin) { return white[bin] * real(bin); };
    const double whiteFloor = 0.1 * peakOf(white);
    double pinkFloor = 0;
    for (std::size_t bin = 0; bin < white.size(); ++bin)
        pinkFloor = std::max(pinkFloor, 0.1 * pink(bin));
    const auto strong = [&](std::size_t bin) { return white[bin] > whiteFloor || pink(bin) > pinkFloor; };
    std::size_t first = 1;
    std::size_t last = white.size() - 1;
    while (first + 1 < last && !strong(first))
        ++first;
    while (last > first + 1 && !strong(last))
        --last;
    outline.band = {grid.frequency(first), grid.frequency(last)};
    outline.secondHarmonicLead =
        durationOf(outline.end - outline.start, sweep.rate) / std::log2(outline.band.high / outline.band.low);
    return outline;
}

} // namespace ambilab::dsp
