#pragma once

#include "measurement/procedure/step.hpp"
#include "measurement/session/session.hpp"

#include <vector>

namespace ambilab::lab {

std::vector<Step> loudspeakerSteps(const Session& session);

} // namespace ambilab::lab
