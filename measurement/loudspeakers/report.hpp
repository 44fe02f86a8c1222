#pragma once

#include "dsp/core/progress.hpp"
#include "measurement/present/report.hpp"
#include "measurement/procedure/session_checks.hpp"

namespace ambilab::lab {

struct Adjustment;

Evaluation evaluationOf(const Session& session, const Adjustment& adjustment);

void reportLoudspeakers(const CheckedSession& checked, Report& report);

} // namespace ambilab::lab
