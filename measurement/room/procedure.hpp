#pragma once

#include "measurement/procedure/step.hpp"
#include "measurement/session/session.hpp"

#include <string>
#include <vector>

namespace ambilab::lab {

Session newRoom();

std::vector<Step> roomSteps(const Session& session);

/// The id of the step at a position, from 0, and at one of its seven places.
std::string roomStepId(std::size_t position, std::size_t place);

} // namespace ambilab::lab
