#pragma once

#include "dsp/filter/filter_matrix.hpp"

#include <optional>

namespace ambilab::dsp {

inline constexpr Band defaultPassBand{Hertz{100}, Hertz{19000}};

/// 512 at 44.1 and 48 kHz, and as long in time at higher rates.
std::size_t defaultTaps(Hertz rate);

/// The magnitude of a digital (bilinear) Butterworth band-pass whose flanks are of fourth order.
double butterworthBandPass(Hertz frequency, Band band, Hertz rate);

enum class Phase { linear, minimum };

/// 512 taps at 48 kHz. It holds all that an array's filters need before their peak, and a musician can still
/// monitor through it.
inline constexpr Seconds longestMinimumPhaseDelay{512.0 / 48000};

/// The factor, per bin, that has these magnitudes and this kind of phase.
Spectrum withPhase(std::span<const double> magnitudes, Phase phase);

/// FIR filters for a wanted response, with the band-pass, a modelling delay and a taper. In linear phase the
/// band-pass adds no phase of its own, and the delay is half the taps; in minimum phase it is an eighth, and
/// at most `longestMinimumPhaseDelay`. With a `finer` grid, the response is interpolated onto that first.
FilterMatrix designFilters(const SpectrumMatrix& wanted, std::size_t taps, Band passBand,
                           Phase phase = Phase::linear, const std::optional<FrequencyGrid>& finer = {});

/// FIR filters that are the wanted response's pulses, delayed, cut and tapered.
FilterMatrix taperedFilters(const SpectrumMatrix& wanted, std::size_t taps, std::size_t delay);

/// The same with no taper.
FilterMatrix pulsesOf(const SpectrumMatrix& wanted, std::size_t taps, std::size_t delay);

/// 100 Hz to 19 kHz, or as far as a rate below 44.1 kHz allows.
Band defaultPassBandAt(Hertz rate);

} // namespace ambilab::dsp
