#pragma once

#include "dsp/spatial/array_response.hpp"

namespace ambilab::dsp {

// Encoders from theory: AmbiX outputs × capsules. Outputs that the array cannot see are silent.

/// The directions that an array is designed for: the horizon for a flat ring, otherwise the sphere.
Quadrature designDirections(const Microphone& microphone, int order, MetresPerSecond speed);

/// Weighted sums and differences, as if all capsules stood at one point. Orders above 1 stay silent.
SpectrumMatrix plainEncoder(const Microphone& microphone, int order, const FrequencyGrid& grid);

/// The least-squares encoder of the flawless array over its design directions. No output amplifies the
/// capsules' noise by more than `largestBoost`. Throws InputError if the array sees nothing of that order.
SpectrumMatrix leastSquaresEncoder(const Microphone& microphone, int order, Decibels largestBoost,
                                   MetresPerSecond speed, const FrequencyGrid& grid);

} // namespace ambilab::dsp
