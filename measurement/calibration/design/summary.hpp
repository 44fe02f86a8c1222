#pragma once

#include "dsp/calibration/whole_sphere.hpp"
#include "measurement/calibration/design/calibrate.hpp"

#include <optional>
#include <string>
#include <vector>

namespace ambilab::lab {

/// How well one encoder does on the takes.
struct Score {
    Decibels patternError;  ///< Mean over the third octaves of a band.
    Degrees directionError; ///< Rms, likewise.
};

/// How well the filters do for sound from all round. The pattern error is the level of its mean over the
/// thirds.
struct SphereFigures {
    dsp::Uncertain<Degrees> directionError;
    dsp::Uncertain<Decibels> patternError;
    Score before;
    Score unavoidable; ///< Ideal capsules in the same places.
};

/// What this unit and its calibration add to what the array's size makes unavoidable.
struct AddedErrors {
    Band band; ///< It follows the array's size.
    /// The root of the difference of the squares. Its uncertainty is how much more it may be.
    dsp::Uncertain<Degrees> direction;
    /// The same over the lowest five third octaves, where neither size nor body counts and filters can mend
    /// all.
    Degrees directionInBass;
    Decibels pattern; ///< Above that of ideal capsules, or above `bestRealPattern`.
};

/// Ideal capsules may do better than this, but no real ones are asked to.
inline constexpr Decibels bestRealPattern{-20};

/// The treble is trusted as far as each output's level in a diffuse field is known this well.
inline constexpr Decibels trustedTrebleLevel{2};

/// The lowest five third octaves of a band.
Band bassOf(Band band);

struct CalibrationSummary {
    Band band; ///< Of all figures but `added`.
    std::optional<SphereFigures> sphere;
    std::optional<AddedErrors> added; ///< Over the sphere or, without that, on takes left out.
    std::optional<Hertz> trebleTrustedTo;
    /// Says what `sphere` rests on, or why there is none.
    std::string scope;

    Score before;
    Score fitted;
    Score leftOut;
    Score idealCapsules;
    /// Says in one sentence which takes `leftOut` was measured on.
    std::string basis;

    /// Each capsule's sensitivity around 1 kHz, relative to their mean.
    std::vector<Decibels> sensitivities;
    /// The same in mV/Pa; empty unless the reference allows.
    std::vector<double> absoluteSensitivities;
};

Score scoreIn(const dsp::PatternScore& score, const dsp::FrequencyGrid& grid, Band band);

CalibrationSummary summarise(const Calibration& calibration);

/// "whole sphere", or for a flat ring "whole horizon".
std::string allRoundText(const dsp::Microphone& microphone);

/// Sentences on how far the filters hold: in the treble, and in the bass.
std::vector<std::string> reachOfFilters(const Calibration& calibration, const CalibrationSummary& summary);

} // namespace ambilab::lab
