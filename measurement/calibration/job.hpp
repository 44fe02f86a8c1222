#pragma once

#include "measurement/procedure/job.hpp"

namespace ambilab::lab {

const Job& calibrationJob();

/// For readers that have no use for any other session.
JobFormats onlyCalibration();

/// A calibration in the virtual lab, with the defaults for everything.
Session newCalibration();

} // namespace ambilab::lab
