#pragma once

#include "measurement/project/treatment.hpp"

#include <span>

namespace ambilab::lab {

struct Proposal {
    TreatmentPlan plan;
    bool isByCost = false; ///< Every material had a price. Otherwise it has the least area.
    /// On materials that cannot be used, and on each band that no choice brings into the target. The plan
    /// then comes as near as it can.
    Findings findings;
};

/// The least of these materials that covers the echoes' patches, and brings every octave into the target.
/// `margin` is the share by which the times stay inside their limits, if that can be had. Throws InputError
/// without a target, or a material that can be used.
Proposal propose(const RoomToTreat& room, std::span<const Material> materials, double margin);

} // namespace ambilab::lab
