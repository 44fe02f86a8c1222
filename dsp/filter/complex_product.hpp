#pragma once

#include "dsp/core/units.hpp"
#include "dsp/signal/signal.hpp"

#include <span>

namespace ambilab::dsp {

enum class RightFactor { asItIs, adjoint };

/// The product of two complex matrices, each stored column after column; `left` has `rows` rows. Eigen's is
/// bound to the instructions that every processor has, and is several times slower.
void multiplyMatrices(std::span<const Complex> left, std::size_t rows, std::span<const Complex> right,
                      RightFactor factor, std::span<Complex> product);

} // namespace ambilab::dsp
