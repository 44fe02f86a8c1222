#pragma once

#include "measurement/takes/take_analysis.hpp"

namespace ambilab::lab {

/// The faults that one take shows on its own.
Findings checkTake(const Session& session, const Take& take, const TakeAnalysis& analysis);

/// The finding, attached to a take.
Finding about(const Take& take, Finding finding);

} // namespace ambilab::lab
