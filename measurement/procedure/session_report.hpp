#pragma once

#include "measurement/present/report.hpp"
#include "measurement/procedure/session_checks.hpp"

#include <string>

namespace ambilab::lab {

/// The session's own lab and limits, and over them whatever `given` sets.
ReportSettings reportSettingsOf(const Session& session, const ReportSettings& given = {});

/// A sentence for each of these limits that is looser than the session's recipe has it.
std::vector<std::string> loosenedLimits(const Session& session, const LimitValues& limits);
/// Throws InputError if the session's own are, and it gives no reason.
void requireReasonForLimits(const Session& session);
/// After a change from the limits `before`: if the session's are looser than its recipe's, this becomes the
/// reason, and that is returned. An earlier reason does not cover a further change. Throws InputError if
/// there is none.
bool giveReasonForLimits(Session& session, const LimitValues& before, const std::string& reason);

/// Analyses and checks a session for a document, in which no name of the lab's files may stand.
CheckedSession checkedForCustomer(const Path& folder, Session session, Progress& progress);

/// Of a session at any stage. One that gives no result yet is incomplete, and a finding says why.
Evaluation evaluateSession(const CheckedSession& checked, const ReportSettings& given, Progress& progress);

/// Recomputes a session's result. One with errors that are not accepted gets a report that fails.
Report makeReport(const CheckedSession& checked, const ReportSettings& settings, Progress& progress,
                  std::vector<EarlierDocument> earlier = {});

/// Puts an issue's number, date and reason on the report.
void markAsIssued(const IssueRecord& issue, Report& report);

/// Customer, job, dates and conditions.
void addSessionFacts(const Session& session, Report& report);

} // namespace ambilab::lab
