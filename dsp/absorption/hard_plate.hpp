#pragma once

#include "dsp/absorption/uncertainty.hpp"

// What a take over a hard plate, whose reflection factor is 1, tells about the rig.

namespace ambilab::dsp {

/// By how much the microphone stands higher than it was taken to: any delay that is left in the reflection
/// factor within `band`. `cosine` is that of the angle of incidence.
Metres plateHeightError(SolvedTake plate, Band band, double cosine, MetresPerSecond speed);

/// The factor on the ratios that brings the reflection factor nearest to 1 within `band`, by one step of
/// least squares.
double plateGain(SolvedTake plate, Band band);

/// How a sample's α moves if its reflection is off by the same factor as the plate's.
Samples plateShift(SolvedTake plate, SolvedTake sample);

/// How it moves for what the plate absorbs itself, once that has been taken for a gain.
Samples plateAbsorptionShift(std::span<const SurfaceEstimate> sample);

} // namespace ambilab::dsp
