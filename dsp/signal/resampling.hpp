#pragma once

#include "dsp/signal/signal.hpp"

namespace ambilab::dsp {

/// The signal made longer by a factor near 1, as a recorder with a faster clock would have it. The first
/// frame stays in place. Up to 0.44 of the sample rate the error is below -80 dB.
Signal stretched(const Signal& signal, double factor);

} // namespace ambilab::dsp
