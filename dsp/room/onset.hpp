#pragma once

#include "dsp/signal/signal.hpp"

#include <optional>
#include <span>

namespace ambilab::dsp {

/// An onset lies this long before the direct sound, so that it has the pulse's own rise.
inline constexpr Seconds leadOfOnset = milliseconds(0.5);
/// Echoes later than this would have come 340 m further.
inline constexpr Seconds latestReflection{1};

/// Where an impulse response begins.
struct Onset {
    std::size_t frame = 0;
    bool soundBefore = false; ///< Something is left out that is within 20 dB of the response's peak.
};

/// After ISO 3382-1, where the response first comes within 20 dB of its peak. If that peak is an echo, it is
/// where the reverberation before the echo began. A click, crosstalk and a sweep's harmonics do not count.
/// `background` is the peak of any other sound that is still dying away.
Onset onsetOf(std::span<const double> pressure, Hertz rate, double background = 0);

/// The frame of the last arrival, up to `latestReflection`, that stands far out of the sound before it.
/// `pressure` begins at its onset.
std::optional<std::size_t> lastEchoIn(std::span<const double> pressure, Hertz rate);

} // namespace ambilab::dsp
