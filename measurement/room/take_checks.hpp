#pragma once

#include "measurement/takes/take_analysis.hpp"

#include <vector>

namespace ambilab::lab {

/// What is wrong with the takes at positions, so that it can be put right while the microphone still stands
/// there: no decay, a clipped bang, or a capture that ends before the decay does.
Findings checkRoomTakes(const Session& session, const std::vector<const Take*>& takes,
                        const Analyses& analyses);

} // namespace ambilab::lab
