#pragma once

#include "dsp/spatial/array_response.hpp"

namespace ambilab::dsp {

/// Per bin, the share of the outputs' energy that is not in the ideal patterns: 1 - |rᴴd|²/(‖r‖²‖d‖²), with
/// all outputs and directions stacked and each output scaled to a unit mean square of its ideal pattern. One
/// common complex gain is free, so colour does not count. Outputs that are ideally silent in all of these
/// directions, or that are not `visible`, are left out. Both matrices are outputs × directions.
Samples patternError(const SpectrumMatrix& got, const SpectrumMatrix& ideal,
                     const std::vector<bool>& visible);

/// Per direction, the angle between the source and the active intensity of W, X, Y and Z, summed over a band.
std::vector<Degrees> directionErrors(const SpectrumMatrix& got, std::span<const Direction> sources,
                                     Band band);

/// The rms of directionErrors() over all directions and the third octaves of `range`.
Degrees rmsDirectionError(const SpectrumMatrix& got, std::span<const Direction> sources, Band range);

/// Per bin, the power of one output for uncorrelated unit noise in every capsule.
Samples noiseGain(const SpectrumMatrix& encoder, std::size_t output);

} // namespace ambilab::dsp
