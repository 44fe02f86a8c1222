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

/// Adds what the hard plate, the repeated free field and the warnings about the takes show.
void addUncertaintyOfRig(const AbsorptionInputs& inputs, const BoundTake& bound, SurfaceCurve& curve);

/// What the free-field takes leave unexplained of a take, if that is more than a good one has.
std::optional<Decibels> highResidualOf(const BoundTake& bound);

/// By how much the fitted construction finds the reflection too strong, if that is more than the tolerances
/// of the heights allow.
std::optional<Decibels> levelErrorOf(const AbsorptionInputs& inputs, const BoundTake& bound,
                                     const Readings& readings);

/// Likewise, by how much it finds the microphone higher than it was said to be.
std::optional<Metres> heightErrorOf(const AbsorptionInputs& inputs, const BoundTake& bound,
                                    const Readings& readings);

} // namespace ambilab::lab
