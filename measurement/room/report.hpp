#pragma once

#include "dsp/core/progress.hpp"
#include "measurement/present/report.hpp"
#include "measurement/procedure/session_checks.hpp"

namespace ambilab::lab {

struct Survey;

/// With the criteria of a valid survey, and the user's target.
Evaluation evaluationOf(const Session& session, const Survey& survey);

void reportRoom(const CheckedSession& checked, Report& report, Progress& progress);

/// Of a survey that another document rests on: its conditions, and its values by position and by band.
ReportSection annexOf(const Session& session, const Survey& survey, const std::string& heading);

} // namespace ambilab::lab
