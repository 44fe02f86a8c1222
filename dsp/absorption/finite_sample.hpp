#pragma once

#include "dsp/core/units.hpp"

#include <array>
#include <functional>

namespace ambilab::dsp {

/// 3.6 by 3 m, as reverberation rooms test it.
inline constexpr SquareMetres usualSampleArea{10.8};

/// Thomasson's model (1980) of what a reverberation room reads for a rectangle that lies flush in its floor.
/// The edges draw sound in from beside the sample, so αs exceeds Paris's value, and may exceed 1. The sides
/// are in the ratio 6 : 5.
class FiniteSample {
public:
    FiniteSample(SquareMetres area, double k);

    /// αs, from the surface's admittance at each angle. Noise is treated as in randomIncidenceAbsorption().
    [[nodiscard]] double absorption(const std::function<Complex(double cosine)>& admittanceAt) const;

    static constexpr std::size_t angles = 32;

private:
    std::array<Complex, angles> radiation; ///< The impedance into which the sample radiates, at each angle.
};

} // namespace ambilab::dsp
