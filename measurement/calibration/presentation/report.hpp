#pragma once

#include "measurement/present/report.hpp"
#include "measurement/procedure/session_checks.hpp"

namespace ambilab::lab {

void reportCalibration(const CheckedSession& checked, Report& report, Progress& progress);

} // namespace ambilab::lab
