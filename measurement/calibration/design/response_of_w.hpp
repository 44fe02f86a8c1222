#pragma once

#include "measurement/calibration/design/calibration.hpp"

namespace ambilab::lab {

bool isFlatInDiffuseField(const DesignSettings& settings);

/// Per bin: the power of W through the filters, in the field for which it is equalised.
dsp::Samples powerOfW(const Calibration& calibration);

/// Names a deep notch that the filters leave in it, fill, or cut.
Findings checkNotchInW(const Calibration& calibration);

} // namespace ambilab::lab
