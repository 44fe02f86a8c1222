#pragma once

#include "dsp/signal/signal.hpp"

#include <optional>
#include <span>

namespace ambilab::dsp {

// Signs of a recorder that sets its own gain: an automatic gain control, or a limiter.

/// Whether the gain was rising through a decay. The noise after it is then first weaker than before the
/// sound, and comes back; or the decay grows steeper once the gain is back, which that of a room does not.
/// The sound begins at the frame `sound`.
bool gainRisesInDecay(std::span<const double> recording, Hertz rate, std::size_t sound);

/// If the start of a response lies far below the line of its later decay, as when a limiter has ducked: the
/// frame from which it follows that line. `pressure` begins at its onset.
std::optional<std::size_t> endOfDucking(std::span<const double> pressure, Hertz rate);

/// Whether noise has been through a limiter: its highest peaks then all reach one ceiling.
bool noiseMeetsLimiter(std::span<const double> recording, Hertz rate);

/// Whether the noise in the treble is weaker than before and after, while a sweep plays its bass. That is
/// from the frame `first` to `end`.
bool gainFallsDuring(std::span<const double> recording, Hertz rate, std::size_t first, std::size_t end);

} // namespace ambilab::dsp
