#pragma once

#include "dsp/core/units.hpp"
#include "dsp/signal/signal.hpp"

namespace ambilab::dsp {

/// One period of the shortest maximum-length sequence with at least this many frames, up to 2²¹ - 1.
Signal makeMls(std::size_t leastFrames, double amplitude, Hertz rate);

/// The impulse responses in a recording of `count` periods, by circular correlation. The first period only
/// brings the room into its steady state. The result is one period long.
Signal deconvolveMls(const Signal& recording, const Signal& period, std::size_t count);

} // namespace ambilab::dsp
