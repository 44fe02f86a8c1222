#pragma once

#include "dsp/core/units.hpp"
#include "dsp/spatial/microphone.hpp"

namespace ambilab::lab {

/// 400 Hz to 4 kHz, or as much of that as can be trusted. It is the same for all arrays, so that they
/// compare.
Band headlineBand(Band trusted);

/// What a verdict rests on: the decade below the third octave where this array begins to alias, or as much of
/// that as can be trusted. For a tetrahedron of up to 14.7 mm it is the headline's.
Band judgedBand(const dsp::Microphone& microphone, MetresPerSecond speed, Band trusted);

} // namespace ambilab::lab
