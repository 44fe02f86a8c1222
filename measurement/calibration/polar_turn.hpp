#pragma once

#include "measurement/devices/audio_device.hpp"
#include "measurement/procedure/step.hpp"

#include <vector>

namespace ambilab::lab {

/// For each plane of the session's turn: a step per angle if it is turned by hand, or else one that runs
/// unattended.
void addTurnSteps(const Session& session, std::vector<Step>& steps);

/// Whether the session's turn has a take from this direction.
bool isOnTurn(const Session& session, dsp::Direction direction);

} // namespace ambilab::lab
