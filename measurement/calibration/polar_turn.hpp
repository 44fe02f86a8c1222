#pragma once

#include "measurement/devices/audio_device.hpp"
#include "measurement/devices/turntable.hpp"
#include "measurement/procedure/measuring.hpp"

#include <vector>

namespace ambilab::lab {

/// For each plane of the session's turn: a step per angle if it is turned by hand, or else one that runs
/// unattended.
void addTurnSteps(const Session& session, std::vector<Step>& steps);

/// Whether the session's turn has a take from this direction.
bool isOnTurn(const Session& session, dsp::Direction direction);

/// The parts of an unattended turn that have no take yet, or one with an error.
std::vector<Step> partsToMeasure(const Step& turn, const Session& session, const Findings& findings);

/// Turns the table to the part's angle, lets it come to rest, and records the take.
RecordedTake recordOnTable(Turntable& table, AudioDevice& device, const Session& session, const Step& part,
                           Progress& progress);

} // namespace ambilab::lab
