#include "dsp/signal/signal.hpp"

#include <algorithm>

namespace ambilab::dsp {

Signal silence(Hertz rate, std::size_t channels, std::size_t frames) {
    return {rate, std::vector<Samples>(channels, Samples(frames))};
}

Signal excerpt(const Signal& signal, std::ptrdiff_t first, std::size_t frames) {
    Signal part = silence(signal.rate, signal.channels.size(), frames);
    const auto from = std::max<std::ptrdiff_t>(first, 0);
    const auto to =
        std::min(first + static_cast<std::ptrdiff_t>(frames), static_cast<std::ptrdiff_t>(signal.frames()));
    for (std::size_t c = 0; c < part.channels.size() && from < to; ++c)
        std::copy_n(signal.channels[c].begin() + from, to - from, part.channels[c].begin() + (from - first));
    return part;
}

Signal selectChannels(const Signal& signal, std::span<const std::size_t> channels) {
    Signal selected{signal.rate, {}};
    for (const std::size_t channel : channels)
        selected.channels.push_back(signal.channels.at(channel));
    return selected;
}

Samples summedPower(const Signal& signal) {
    return summedPower(signal, 0, signal.frames());
}

Samples summedPower(const Signal& signal, std::size_t first, std::size_t frames) {
    Samples power(std::min(frames, signal.frames() - first));
    for (const Samples& channel : signal.channels)
        for (std::size_t n = 0; n < power.size(); ++n)
            power[n] += channel[first + n] * channel[first + n];
    return power;
}

double smoothStep(double position) {
    return 0.5 - 0.5 * std::cos(pi * std::clamp(position, 0.0, 1.0));
}

void fade(std::span<double> samples, std::size_t rise, std::size_t fall) {
    for (std::size_t n = 0; n < std::min(rise, samples.size()); ++n)
        samples[n] *= smoothStep((real(n) + 0.5) / real(rise));
    for (std::size_t n = 0; n < std::min(fall, samples.size()); ++n)
        samples[samples.size() - 1 - n] *= smoothStep((real(n) + 0.5) / real(fall));
}

std::vector<float> interleaved(const Signal& signal) {
    const std::size_t channels = signal.channels.size();
    std::vector<float> samples(signal.frames() * channels);
    for (std::size_t c = 0; c < channels; ++c)
        for (std::size_t n = 0; n < signal.frames(); ++n)
            samples[n * channels + c] = static_cast<float>(signal.channels[c][n]);
    return samples;
}

Signal deinterleaved(std::span<const float> samples, std::size_t channels, Hertz rate) {
    Signal signal = silence(rate, channels, samples.size() / channels);
    for (std::size_t c = 0; c < channels; ++c)
        for (std::size_t n = 0; n < signal.frames(); ++n)
            signal.channels[c][n] = samples[n * channels + c];
    return signal;
}

} // namespace ambilab::dsp
