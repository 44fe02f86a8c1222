#pragma once

#include "dsp/core/units.hpp"
#include "dsp/signal/frequency_grid.hpp"
#include "dsp/signal/signal.hpp"

#include <span>
#include <vector>

namespace ambilab::dsp {

/// The delay, within ±`reach`, that best explains the phase of a cross-spectrum in a band.
Seconds estimateDelay(std::span<const Complex> cross, const FrequencyGrid& grid, Band band, Seconds reach);

/// By how much the channels' group delay rises per neper of frequency within a band. A logarithmic sweep that
/// is recorded with a faster clock adds its time per neper, times the drift.
Seconds delayPerNeper(const std::vector<Spectrum>& channels, const FrequencyGrid& grid, Band band);

/// The signal later by any fraction of a frame, or earlier; of the same length.
Signal delayed(const Signal& signal, Seconds delay);

} // namespace ambilab::dsp
