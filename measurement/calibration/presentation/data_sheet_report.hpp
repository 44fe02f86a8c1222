#pragma once

#include "measurement/calibration/design/calibrate.hpp"
#include "measurement/present/report.hpp"

#include <vector>

namespace ambilab::lab {

/// A row for each capsule and one for W, with a note on what the figures rest on.
Table dataSheetTable(const Calibration& calibration);

/// Every capsule's response in third octaves, and that of W, each between its mask's bounds if it has one.
std::vector<Chart> maskCharts(const Calibration& calibration);
/// What a reader must know if the capsules' mask lies over modelled curves. Otherwise empty.
std::string remarkOnAxes(const Calibration& calibration);

/// The section and the facts of a certificate. Nothing for a unit with neither a calibrator nor a mask.
void addDataSheet(const Calibration& calibration, Report& report);

} // namespace ambilab::lab
