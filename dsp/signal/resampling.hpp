#pragma once

#include "dsp/signal/signal.hpp"

namespace ambilab::dsp {

/// The signal made longer by a factor near 1, as a recorder with a faster clock would have it. The first
/// frame stays in place. Up to 0.44 of the sample rate the error is below -80 dB.
Signal stretched(const Signal& signal, double factor);

/// The same sound at another rate, in time with the original.
Signal resampled(const Signal& signal, Hertz rate);

/// Impulse responses at another rate, with the same gain.
Signal resampledResponses(const Signal& responses, Hertz rate);

} // namespace ambilab::dsp
