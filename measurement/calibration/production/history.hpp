#pragma once

#include "dsp/core/progress.hpp"
#include "measurement/core/finding.hpp"
#include "measurement/core/paths.hpp"
#include "measurement/present/chart.hpp"
#include "measurement/present/table.hpp"

#include <string>
#include <vector>

namespace ambilab::lab {

/// How each capsule of one microphone differs between two calibrations.
struct History {
    Table table;
    std::vector<Chart> charts;
    std::string verdict; ///< Names the capsules that have drifted.
    Findings findings;
};

/// A capsule's change is absolute where both sessions have mV/Pa, and otherwise against the median of all
/// capsules'. Throws InputError if the sessions are not of the same kind of microphone.
History compareSessions(const Path& earlier, const Path& later, Progress& progress);

} // namespace ambilab::lab
