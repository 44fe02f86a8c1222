#pragma once

#include "measurement/procedure/checked_session.hpp"

namespace ambilab::lab {

/// A folder in `parent` that does not exist yet, named after today and the unit.
Path placeForUnit(const Path& parent, const std::string& serial);

/// Starts a session for another microphone on the same rig. It gets the set-up and the recipe's limits and,
/// unless a gain has moved, copies of the takes that describe the rig.
void createNextCalibration(const CheckedSession& previous, const std::string& serial,
                           const Path& destination);

} // namespace ambilab::lab
