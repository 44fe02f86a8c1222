#pragma once

#include "measurement/procedure/step.hpp"
#include "measurement/room/settings.hpp"
#include "measurement/session/session.hpp"

#include <string>
#include <vector>

namespace ambilab::lab {

std::vector<Step> roomSteps(const Session& session);

/// The id of the step at a position, by its number, and at one of its seven places.
std::string roomStepId(std::size_t position, std::size_t place);

inline constexpr auto surveyStepId = "survey";
inline constexpr auto strengthStepId = "free-field";
inline constexpr auto roomCalibratorStepId = "calibrator";
inline constexpr auto roomNoiseStepId = "background";

} // namespace ambilab::lab
