#pragma once

#include "dsp/absorption/construction_fit.hpp"
#include "dsp/absorption/surface_reader.hpp"
#include "dsp/signal/signal.hpp"

#include <optional>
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
                        const std::optional<ConstructionFit>& fit);

/// |dR/d ln f| at one observation.
double reflectionSlope(SolvedTake take, std::size_t n);

/// How little is known of the dependence on angle: 0 for a plain layer that fits, and 1 if nothing does.
double distrustOf(const std::optional<ConstructionFit>& fit);

/// A point source's reflection differs from a plane wave's by dR/d(cos θ) over kr, and for a cavity that
/// derivative is the one by ln f. This is that bound, times `distrust`.
Samples unknownAngleShift(SolvedTake take, const SurfaceGeometry& geometry, double distrust);

/// What the same does to α for random incidence, which is `randomAlphas` as it was read.
Samples unknownAngleShiftAtRandom(const Samples& randomAlphas, double distrust);

/// The share of its full effect that a microphone's handle has at a frequency.
double bodyOnset(Hertz frequency);

/// From a body that no hard plate has taken out. It stands beside the capsules, so what it scatters also
/// shows in what the free-field takes leave unexplained.
Samples bodyShift(SolvedTake take);

/// If all that they leave unexplained is an error of the reflection too.
Samples unexplainedShift(SolvedTake take, const SurfaceGeometry& geometry);

/// The uncertainty of α for random incidence, where that of α is `uncertainty` and the reflection's phase is
/// uncertain by `phase` radians. `gradient` is RandomIncidence's.
double uncertaintyAtRandom(Complex reflection, Complex gradient, double uncertainty, double phase);

/// If a small sample is not quite as it is described, from the size of the edges' correction.
Samples edgeModelShift(std::span<const SurfaceEstimate> withEdges,
                       std::span<const SurfaceEstimate> asInfinite);

/// From waves along the surface that the solver's model lacks. The probe works up to `probeLimit`.
Samples strayWaveShift(SolvedTake take, const SurfaceGeometry& geometry, const SurfaceReader& solver,
                       Hertz probeLimit);

/// One microphone has no second signal to show such waves. They are taken from how far the take lies from a
/// layer that was fitted to it. `cosine` is that of the angle of incidence.
Samples unlikeLayerShift(SolvedTake take, const ConstructionFit& fit, double cosine, MetresPerSecond speed);

/// The 95 % limit of the mean of values that scatter with this standard deviation, widened for so few.
inline double uncertaintyOfMean(double deviation, std::size_t count) {
    return count > 1 ? coverageFactor * deviation / std::sqrt(real(count - 1)) : 0;
}

/// The 95 % limit of what echoes do to α in a band that is `width` observations wide and reflects
/// `reflection`. `around` are the reflection factors of an octave and a half around it, less any model's.
///
/// A surface's reflection factor is smooth, and each echo adds a circle to it. So the scatter about a
/// straight line gives the echoes' strength, and its correlation how much of it a band averages away.
double echoRipple(std::span<const Complex> around, std::size_t width, Complex reflection);

} // namespace ambilab::dsp
