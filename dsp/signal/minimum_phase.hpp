#pragma once

#include "dsp/signal/signal.hpp"

#include <span>

namespace ambilab::dsp {

/// The causal spectrum with these magnitudes and the least delay, from the real cepstrum. Magnitudes more
/// than 100 dB below the highest count as that low.
Spectrum minimumPhase(std::span<const double> magnitudes);

} // namespace ambilab::dsp
