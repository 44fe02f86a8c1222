#pragma once

#include "measurement/core/finding.hpp"
#include "measurement/takes/take_analysis.hpp"

namespace ambilab::lab {

/// A session with all that is known of its takes.
struct CheckedSession {
    Path folder;
    Session session;
    Analyses analyses;
    Findings findings;
};

} // namespace ambilab::lab
