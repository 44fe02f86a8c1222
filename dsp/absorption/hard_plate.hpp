#pragma once

#include "dsp/absorption/uncertainty.hpp"

#include <vector>

// What a take over a hard plate, whose reflection factor is 1, tells about the rig.

namespace ambilab::dsp {

/// By how much the microphone stands higher than it was taken to: any delay that is left in the reflection
/// factor within `band`. `cosine` is that of the angle of incidence.
Metres plateHeightError(SolvedTake plate, Band band, double cosine, MetresPerSecond speed);

/// The factor on the ratios that brings the reflection factor nearest to 1 within `band`, by one step of
/// least squares.
double plateGain(SolvedTake plate, Band band);

/// How a sample's α moves if its reflection is off by the same factor as the plate's.
Samples plateShift(SolvedTake plate, SolvedTake sample);

/// How it moves for what the plate absorbs itself, once that has been taken for a gain.
Samples plateAbsorptionShift(SolvedTake sample);

/// What a microphone's body scatters, and the surface returns to its capsules. The free-field takes hold only
/// the first scattering. The second has been reflected twice, so over a surface whose mirror source has the
/// strength R it adds R²·e to that strength. A hard plate, with R = 1, shows e.
class BodyScattering {
public:
    /// e is taken from `lowest` on, below which the take holds too little.
    BodyScattering(std::span<const Observation> plate, const SurfaceGeometry& geometry, Hertz lowest);

    /// The rms of e where a body scatters most, up to the probe's limit.
    [[nodiscard]] double strength(Hertz probeLimit) const;

    /// For a take with the microphone at the plate's height.
    void removeFrom(std::span<Observation> observations, const SurfaceGeometry& geometry) const;

    /// What that leaves in α. A part of the scattering has been reflected only once, and the microphone is
    /// put back only to within `heightTolerance`.
    [[nodiscard]] Samples remainingShift(SolvedTake sample, Metres heightTolerance) const;

private:
    [[nodiscard]] Complex at(Hertz frequency) const;

    std::vector<Hertz> frequencies;
    Spectrum excess;
};

/// The most that the body of a hand-held microphone moves a hard plate's α.
Samples mostBodyShift(std::span<const Observation> plate);

/// The mean α where a body scatters. A body moves it both ways and leaves that mean near 0; a plate that
/// absorbs does not.
double meanAlphaInTreble(SolvedTake plate, Hertz probeLimit);

} // namespace ambilab::dsp
