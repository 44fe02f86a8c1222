#pragma once

#include "dsp/absorption/construction_fit.hpp"
#include "dsp/absorption/surface_reader.hpp"
#include "dsp/signal/signal.hpp"

#include <span>

// The components of the uncertainty of α. Each "shift" has one value per observation, and says how far α
// moves there if the component is at its 95 % limit.

namespace ambilab::dsp {

/// From a standard deviation to a 95 % limit.
inline constexpr double coverageFactor = 1.96;

/// A take's observations, and the surface that explains each.
struct SolvedTake {
    std::span<const Observation> observations;
    std::span<const SurfaceEstimate> estimates;
};

Samples alphasOf(std::span<const SurfaceEstimate> estimates);

/// The most that an error of this size in the reflection factor moves α.
inline double reachOf(Complex reflection, double error) {
    return error * (2 * std::abs(reflection) + error);
}

/// If every observed ratio is larger by this share.
Samples gainShift(SolvedTake take, double share);

/// If the capsules' gains have moved by up to `worst`, and differ among themselves by up to `uneven`.
Samples driftShift(SolvedTake take, Decibels worst, Decibels uneven);

/// If the truth is another reading of the same take.
Samples otherReadingShift(std::span<const SurfaceEstimate> estimates, std::span<const SurfaceEstimate> other);

/// A reading with extended reaction is as good as the layer that gives it its dependence on angle. `local` is
/// the same take read without it.
Samples angleModelShift(std::span<const SurfaceEstimate> estimates, std::span<const SurfaceEstimate> local,
                        double misfit);

/// If a small sample is not quite as it is described, from the size of the edges' correction.
Samples edgeModelShift(std::span<const SurfaceEstimate> withEdges,
                       std::span<const SurfaceEstimate> asEndless);

/// From waves along the surface that the solver's model lacks. The probe works up to `probeLimit`.
Samples strayWaveShift(SolvedTake take, const SurfaceGeometry& geometry, const SurfaceReader& solver,
                       Hertz probeLimit);

/// One microphone has no second signal to show such waves. They are taken from how far the take lies from a
/// layer that was fitted to it. `cosine` is that of the angle of incidence.
Samples unlikeLayerShift(SolvedTake take, const ConstructionFit& fit, double cosine, MetresPerSecond speed);

/// The 95 % limit of what echoes do to α in a band that is `width` observations wide and reflects
/// `reflection`. `around` are the reflection factors of an octave and a half around it.
///
/// A surface's reflection factor is smooth, and each echo adds a circle to it. So the scatter about a
/// straight line gives the echoes' strength, and its correlation how much of it a band averages away.
double echoRipple(std::span<const Complex> around, std::size_t width, Complex reflection);

} // namespace ambilab::dsp
