#pragma once

#include "measurement/procedure/step.hpp"

namespace ambilab::lab {

std::vector<Step> tubeSteps(const Session& session);

/// The step of one of its takes.
Step tubeStep(const Session& session, const Placement& placement);

} // namespace ambilab::lab
