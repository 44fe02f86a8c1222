#pragma once

#include "measurement/present/report.hpp"
#include "measurement/procedure/session_checks.hpp"

namespace ambilab::lab {

/// Adds all that the documents of every job share to what the job has said: who signs, the decision
/// rule, what must stand on the first page, equipment, notes, findings, earlier issues and, last, the
/// checksums.
void frameReport(const CheckedSession& checked, Report& report);

/// The text, or words that leave it open.
std::string orNotGiven(const std::string& text);

ReportSection equipmentSection(const Session& session);

/// Of the takes, the stimuli and the filters that a result rests on.
Table checksumTable(const Path& folder, const Session& session);

Table historyTable(const Session& session);

} // namespace ambilab::lab
