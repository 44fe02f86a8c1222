#pragma once

#include "dsp/core/units.hpp"

#include <utility>

namespace ambilab::dsp {

/// J0 and J1 in the right half-plane, to about 1e-5: the power series, or Hankel's expansion.
std::pair<Complex, Complex> bessel(Complex z);

} // namespace ambilab::dsp
