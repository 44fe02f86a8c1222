#pragma once

#include "measurement/absorption/readings.hpp"
#include "measurement/absorption/sample_result.hpp"

namespace ambilab::lab {

/// The faults that one position shows once it is solved. `exact` is its curve from exactCurve().
Findings checkPosition(const AbsorptionInputs& inputs, const SampleTakes& takes, const Readings& readings,
                       std::size_t position, const SurfaceCurve& exact);

/// The faults that show in a sample's bands.
Findings checkSample(const SampleResult& sample);

} // namespace ambilab::lab
