#pragma once

#include "dsp/core/progress.hpp"
#include "measurement/present/report.hpp"
#include "measurement/procedure/session_checks.hpp"

namespace ambilab::lab {

struct Survey;

/// With the criteria of a valid survey, and the user's target.
Evaluation evaluationOf(const Session& session, const Survey& survey);

void reportRoom(const CheckedSession& checked, Report& report, Progress& progress);

} // namespace ambilab::lab
