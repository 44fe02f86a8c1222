#pragma once

#include "dsp/absorption/fitted_construction.hpp"
#include "dsp/absorption/tube_transfer.hpp"

#include <optional>

namespace ambilab::dsp {

/// How well a rig is known, as 95 % limits.
struct TubeTolerances {
    Metres spacing = millimetres(0.3); ///< Of the microphones' acoustic centres.
    Metres distance = millimetres(1);  ///< A sample's face is seldom flat.
    double speed = 0.002;              ///< As a share; this is 1 K.
    double attenuation = 0.5;          ///< As a multiple of the usual one.
    // What is left of the microphones' mismatch.
    Decibels gain{0.02};
    Degrees phase{0.05};
};

/// One specimen, cell by cell.
struct TubeReading {
    Transfer transfer;
    Spectrum reflections;
    std::vector<Spectrum> moved; ///< The reflections with each source of error at its limit.
    Samples variances;           ///< Of the reflections, from noise.
};

/// `transfer` is free of the mismatch, whose relative errors per cell are `mismatchErrors`; those may be
/// empty.
TubeReading readTube(Transfer transfer, const Samples& mismatchErrors, const TubeGeometry& tube, TubeAir air,
                     const TubeTolerances& tolerances);

/// The mean over a band, with expanded uncertainties.
struct TubeBand {
    double alpha = 0;
    double uncertainty = 0;
    Complex reflection;
    double reflectionUncertainty = 0;
    Complex admittance;
};

TubeBand meanInBand(const TubeReading& reading, Band band);

/// What a take of the empty tube shows, whose end is hard.
struct EmptyTube {
    double speedFactor = 1; ///< By which the speed of sound, or one over the spacing, would fit better.
    Metres distanceError;   ///< By which the end seems farther than it was said to be.
    double attenuation = 1; ///< With which it absorbs nothing.
    double alpha = 0;       ///< The mean that it absorbs with the usual attenuation.
};

EmptyTube examineEmptyTube(const Transfer& transfer, const TubeGeometry& tube, MetresPerSecond speed);

struct PlaneReflection {
    Hertz frequency;
    Complex reflection;
    double variance = 0;
};

/// The construction that best explains reflections at normal incidence, which rise in frequency. They cannot
/// tell its reaction.
ConstructionFit fitAtNormalIncidence(std::span<const PlaneReflection> reflections, MetresPerSecond speed,
                                     const ConstructionHints& hints);

} // namespace ambilab::dsp
