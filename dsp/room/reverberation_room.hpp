#pragma once

#include "dsp/room/air.hpp"
#include "dsp/signal/frequency_grid.hpp"

#include <span>

namespace ambilab::dsp {

// Absorption in a reverberation room, as open implementations of ISO 354 and ASTM C423 have it.

struct AbsorptionArea {
    SquareMetres value;
    SquareMetres uncertainty; ///< Expanded, from the scatter of the decays and from the climate.
};

/// A = 55.3 V / (cT) - 4mV, with the arithmetic mean of the times. There must be at least one.
AbsorptionArea areaWithoutAir(std::span<const Seconds> times, Hertz frequency, CubicMetres volume,
                              const Climate& climate);

/// The standard deviation of αs between laboratories. It is a smooth curve through two figures of ISO
/// 12999-2: 0.09 αs + 0.015 at 250 Hz, and 0.04 αs + 0.015 at 1 kHz.
double scatterBetweenLaboratories(double alpha, Hertz frequency);

} // namespace ambilab::dsp
