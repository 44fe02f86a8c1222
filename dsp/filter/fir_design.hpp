#pragma once

#include "dsp/filter/filter_matrix.hpp"

namespace ambilab::dsp {

inline constexpr Band defaultPassBand{Hertz{100}, Hertz{19000}};

/// 512 at 44.1 and 48 kHz, and as long in time at higher rates.
std::size_t defaultTaps(Hertz rate);

/// The magnitude of a digital (bilinear) Butterworth band-pass whose flanks are of fourth order.
double butterworthBandPass(Hertz frequency, Band band, Hertz rate);

/// FIR filters for a wanted response: the band-pass's magnitude, a modelling delay of half the taps, and a
/// taper. The band-pass adds no phase of its own, so the delay is the same at all frequencies.
FilterMatrix designFilters(const SpectrumMatrix& wanted, std::size_t taps, Band passBand);

} // namespace ambilab::dsp
