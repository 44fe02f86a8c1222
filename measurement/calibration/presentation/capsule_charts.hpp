#pragma once

#include "measurement/calibration/design/calibrate.hpp"
#include "measurement/present/chart.hpp"

#include <vector>

namespace ambilab::lab {

/// Each capsule on its axis and, where the takes allow, the curves that are judged and the front/back check.
/// The judged curves come first if one exceeds the usual limit, or if the axes are only modelled.
std::vector<Chart> capsuleCharts(const Calibration& calibration);

} // namespace ambilab::lab
