#pragma once

#include "dsp/core/units.hpp"
#include "dsp/signal/signal.hpp"

#include <optional>

namespace ambilab::dsp {

// A short chirp before a stimulus and another after it. Their distance in a recording tells by how much the
// recorder's clock runs faster than the player's.

/// The frames from the start of a marked stimulus to the stimulus itself. The latency must be shorter than
/// this.
std::size_t timingMarkLead(Hertz rate);

/// The marks are on the first channel, as loud as the stimulus.
Signal withTimingMarks(const Signal& stimulus);

/// The share by which the recording is too long; 1e-4 is 100 ppm. None if the marks are not found within 2000
/// ppm.
std::optional<double> driftFromMarks(const Signal& recordedChannel, std::size_t stimulusFrames);

} // namespace ambilab::dsp
