#pragma once

#include "measurement/absorption/readings.hpp"
#include "measurement/absorption/sample_result.hpp"

#include <string>

namespace ambilab::lab {

/// The faults that one position shows once it is solved. `curve` is its finished curve.
Findings checkPosition(const AbsorptionInputs& inputs, const SampleTakes& takes, const Readings& readings,
                       std::size_t position, const SurfaceCurve& curve);

/// The faults that show in a sample's bands and in its fitted construction. The result has the findings of
/// its positions already.
Findings checkSample(const AbsorptionInputs& inputs, const SampleTakes& takes, const Readings& readings,
                     const SampleResult& sample);

/// What the user could see and has not said, as a question, if the answer would change the result; else
/// empty.
std::string questionAbout(const SampleTakes& takes, const Readings& readings);

} // namespace ambilab::lab
