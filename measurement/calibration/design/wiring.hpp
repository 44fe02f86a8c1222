#pragma once

#include "measurement/calibration/design/calibration.hpp"

namespace ambilab::lab {

/// Puts the raw takes of a repaired session, as they were wired, through the filters as they are delivered.
/// Those after mending the cables count in place of the others, once every rewired capsule has one.
std::optional<WiringCheck> checkWiring(const Session& session, const Analyses& analyses,
                                       const Calibration& calibration);

/// With the user's word that an imported session's wiring was the rig's fault. Throws InputError for a
/// session that could show this by a take, or has no repair.
Session withRigBlamed(Session session, const std::string& reason);

} // namespace ambilab::lab
