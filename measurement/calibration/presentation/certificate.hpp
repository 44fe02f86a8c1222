#pragma once

#include "measurement/calibration/design/calibrate.hpp"
#include "measurement/present/report.hpp"
#include "measurement/procedure/session_checks.hpp"

#include <memory>

namespace ambilab::lab {

/// Fills in a certificate's item, method, uncertainty and first charts, and the filters that go with it.
void certify(const CheckedSession& checked, const std::shared_ptr<const Calibration>& calibration,
             Report& report);

} // namespace ambilab::lab
