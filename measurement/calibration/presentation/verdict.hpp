#pragma once

#include "measurement/calibration/design/summary.hpp"
#include "measurement/present/report.hpp"

#include <vector>

namespace ambilab::lab {

/// With a criterion for everything that the takes show.
Evaluation evaluationOf(const Session& session, const Findings& findings, const Calibration& calibration,
                        const ReportSettings& settings);

} // namespace ambilab::lab
