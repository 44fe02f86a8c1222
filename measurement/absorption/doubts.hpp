#pragma once

#include "measurement/absorption/readings.hpp"

// Which uncertainty components a position's curve has, and from what size each costs a band its trust.

namespace ambilab::lab {

/// By the exact method and the chosen reading, with what the description leaves open or fails to explain.
SurfaceCurve exactCurve(const AbsorptionInputs& inputs, const SampleTakes& takes, const Readings& readings,
                        std::size_t position);

/// By the session's method where that knows neither edges nor extended reaction. What those change is in its
/// uncertainty.
SurfaceCurve simplifiedCurve(const AbsorptionInputs& inputs, const SampleTakes& takes,
                             const Readings& readings, std::size_t position, const SurfaceCurve& exact);

/// Adds what the hard plate and the repeated free field show.
void addDoubtsOfRig(const AbsorptionInputs& inputs, const BoundTake& bound, SurfaceCurve& curve);

} // namespace ambilab::lab
