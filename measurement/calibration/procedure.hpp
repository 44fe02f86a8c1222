#pragma once

#include "measurement/procedure/step.hpp"
#include "measurement/session/session_folder.hpp"

namespace ambilab::lab {

std::vector<Step> calibrationSteps(const Session& session);

/// "From the left", "Azimuth 45°, elevation 30°", "Capsule FLU"
std::string placementTitle(const Session& session, const Placement& placement);

} // namespace ambilab::lab
