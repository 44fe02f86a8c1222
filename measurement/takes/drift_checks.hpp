#pragma once

#include "measurement/takes/take_analysis.hpp"

#include <vector>

namespace ambilab::lab {

/// Clock drift in takes without timing marks. It shows in an electrical take outright, and in an acoustic one
/// against the others.
Findings checkDrift(const std::vector<const Take*>& takes, const Analyses& analyses);

} // namespace ambilab::lab
