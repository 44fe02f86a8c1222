#pragma once

#include "dsp/core/units.hpp"

#include <cstddef>

namespace ambilab::dsp {

// Statistical room acoustics. Volumes are in cubic metres, and areas in square metres.

/// Sabine's equivalent absorption area, 24 ln 10 · V / (cT). It includes the air's share.
double sabineArea(double volume, Seconds reverberation, MetresPerSecond speed);

/// 2000 √(T / V). Below it, single modes rule the room.
Hertz schroederFrequency(double volume, Seconds reverberation);

/// ISO 3382 counts one integrated impulse response as this many decays of noise.
inline constexpr double decaysInResponse = 10;

/// The relative standard deviation of a reverberation time at one position: G √((1 + H / n) / (BT)) for n
/// decays, after ISO 3382-1, clause 7. G and H depend on the range that is evaluated, from 10 to 30 dB.
double scatterOfDecayTime(Seconds time, Decibels range, Hertz bandwidth, double decays);

} // namespace ambilab::dsp
