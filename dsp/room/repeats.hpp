#pragma once

#include "dsp/room/parameters.hpp"

#include <span>
#include <vector>

namespace ambilab::dsp {

// Several bangs at one position. Each has the same bands.

/// Those that agree with the others and have about the best range, the best first. A double bang, or one with
/// a noise in its decay, does not agree.
std::vector<std::size_t> agreeingRepeats(std::span<const std::vector<RoomBand>> repeats);

/// Each value's mean over the repeats that have it. The curves and the remarks are those of the first.
std::vector<RoomBand> meanOfRepeats(std::span<const std::vector<RoomBand>> repeats);

} // namespace ambilab::dsp
