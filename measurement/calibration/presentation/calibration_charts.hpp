#pragma once

#include "measurement/calibration/design/calibrate.hpp"
#include "measurement/present/chart.hpp"

namespace ambilab::lab {

/// Above it, no filters can keep directions apart.
Hertz directionLimitOf(const Calibration& calibration);

/// Pattern error, and direction error, in third octaves. Their first three curves are before calibration,
/// after it, and for ideal capsules; with too few takes they have none.
std::vector<Chart> errorCharts(const Calibration& calibration);

// W and X from the front, Y from the left and Z from above: before calibration, and after. A channel with no
// take on its axis comes from the fitted array, and is labelled as modelled.
std::vector<Chart> responseCharts(const Calibration& calibration);
std::vector<Chart> impulseCharts(const Calibration& calibration);
std::vector<Chart> phaseCharts(const Calibration& calibration);

/// Each take's label beside its estimated direction.
std::vector<Chart> aimCharts(const Calibration& calibration);

} // namespace ambilab::lab
