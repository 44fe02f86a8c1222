#pragma once

#include "measurement/takes/take_analysis.hpp"

namespace ambilab::lab {

/// The faults that show only when takes are compared with each other and with the array's geometry.
Findings checkCalibrationTakes(const Session& session, const std::vector<const Take*>& takes,
                               const Analyses& analyses);

} // namespace ambilab::lab
