#pragma once

#include "measurement/calibration/design/calibrate.hpp"
#include "measurement/present/report.hpp"

namespace ambilab::lab {

/// A criterion for each of the product's limits. One that the takes cannot decide is left open.
std::vector<Criterion> productCriteria(const Calibration& calibration);

/// `limits` with a capsules' mask and a window of sensitivity that lie `tolerance` outside all of this unit's
/// capsules. Throws InputError for a unit that has open errors, or was measured without a reference.
ProductLimits limitsFromGoldenUnit(ProductLimits limits, const Calibration& golden, Decibels tolerance);

} // namespace ambilab::lab
