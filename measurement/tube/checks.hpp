#pragma once

#include "measurement/takes/take_analysis.hpp"

namespace ambilab::lab {

/// All that can be wrong with a tube's takes, alone and against each other.
Findings checkTubeTakes(const Session& session, const Analyses& analyses);

} // namespace ambilab::lab
