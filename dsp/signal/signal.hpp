#pragma once

#include "dsp/core/units.hpp"

#include <span>
#include <vector>

namespace ambilab::dsp {

using Samples = std::vector<double>;
using Spectrum = std::vector<Complex>;

/// Channels of equal length; full scale is 1.
struct Signal {
    Hertz rate;
    std::vector<Samples> channels;

    [[nodiscard]] std::size_t frames() const { return channels.empty() ? 0 : channels.front().size(); }
    [[nodiscard]] Seconds duration() const { return durationOf(frames(), rate); }
};

Signal silence(Hertz rate, std::size_t channels, std::size_t frames);

/// `frames` frames from `first` on. What lies outside the signal is zero.
Signal excerpt(const Signal& signal, std::ptrdiff_t first, std::size_t frames);

Signal selectChannels(const Signal& signal, std::span<const std::size_t> channels);

/// Per frame, the squares summed over the channels.
Samples summedPower(const Signal& signal);
/// The same for at most `frames` frames from `first` on.
Samples summedPower(const Signal& signal, std::size_t first, std::size_t frames);

/// Rises from 0 to 1 as half a cosine while `position` goes from 0 to 1, and holds outside.
double smoothStep(double position);

/// Fades the first `rise` samples in and the last `fall` samples out.
void fade(std::span<double> samples, std::size_t rise, std::size_t fall);

/// Frame after frame, as devices and files have it.
std::vector<float> interleaved(const Signal& signal);
Signal deinterleaved(std::span<const float> samples, std::size_t channels, Hertz rate);

} // namespace ambilab::dsp
