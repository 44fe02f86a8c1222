#pragma once

#include "measurement/absorption/sample_result.hpp"

namespace ambilab::lab {

/// For a sample that has at least one position measured.
SampleResult evaluateSample(const AbsorptionInputs& evaluation, std::size_t sample, Progress& progress);

} // namespace ambilab::lab
