#pragma once

#include "dsp/spatial/microphone.hpp"

#include <span>
#include <vector>

namespace ambilab::dsp {

/// An ideal capsule's response to a plane wave at an angle θ from its axis is Σ (2n+1)·Bₙ·Pₙ(cos θ). This
/// gives every Bₙ that matters at wavenumber `k`, and at least those up to order 10.
std::vector<Complex> modalResponse(const Capsule& capsule, Baffle baffle, double k);

/// Σ coefficientₙ·Pₙ(x), with Legendre's polynomials.
Complex legendreSeries(std::span<const Complex> coefficients, double x);

} // namespace ambilab::dsp
