#pragma once

#include "measurement/procedure/checked_session.hpp"
#include "measurement/takes/take_analysis.hpp"

namespace ambilab::lab {

/// Every finding about the current takes, alone and together, errors first.
Findings checkSession(const Session& session, const Analyses& analyses);

/// With the analyses that it lacks, and new findings.
CheckedSession recheck(CheckedSession checked, Progress& progress);

/// Reads, analyses and checks a session without claiming it.
CheckedSession loadAndCheck(const Path& folder, JobFormats jobs, Progress& progress);

/// The session with a finding's repair carried out.
Session repaired(Session session, const Repair& repair);

/// The session with an error accepted.
Session withAccepted(Session session, const Finding& finding, const std::string& reason = {});

/// The session with that undone.
Session withAcceptanceWithdrawn(Session session, const Finding& finding);

/// Carries out repairs until none is left to offer, and returns the findings that they mended.
Findings repairAll(Session& session, const Analyses& analyses);

} // namespace ambilab::lab
