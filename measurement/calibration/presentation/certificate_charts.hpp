#pragma once

#include "measurement/calibration/design/calibrate.hpp"
#include "measurement/present/chart.hpp"

#include <vector>

namespace ambilab::lab {

// What a customer looks at first: the microphone with its filters, and nothing else.

/// Each output that the takes show, on its axis, over the calibrated band.
Chart certifiedResponse(const Calibration& calibration);

/// The first-order outputs round the horizon, and from front to back. None if the takes cannot support them.
std::vector<Chart> certifiedPatterns(const Calibration& calibration);

} // namespace ambilab::lab
