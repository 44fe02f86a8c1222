#pragma once

#include "dsp/calibration/array_takes.hpp"
#include "dsp/core/units.hpp"
#include "dsp/signal/signal.hpp"
#include "dsp/spatial/geometry.hpp"
#include "dsp/spatial/microphone.hpp"

#include <cstddef>
#include <optional>
#include <vector>

namespace ambilab::dsp {

// Each capsule against the others, from aligned takes. Filters can hide a bad capsule, but not mend it.

/// The other capsules of the same pattern at about the same radius. A body treats only those alike.
std::vector<std::size_t> peersOf(const Microphone& microphone, std::size_t capsule);

struct ShapeDeviation {
    Decibels level; ///< Negative where the capsule is weak.
    Hertz frequency;
};

using ShapeCurve = std::vector<ShapeDeviation>;

/// What a capsule's response is held against.
enum class Peer { median, weakest };

/// Per capsule and third octave of `range`, its response against its peers'.
/// Each response is the power over all takes, relative to an ideal capsule's and to its own at 1 kHz. Empty
/// for a capsule without peers.
std::vector<ShapeCurve> shapeCurves(const ArrayTakes& takes, Band range, Peer against = Peer::median);

std::optional<ShapeDeviation> largestDeviation(const ShapeCurve& curve);

struct CapsulePattern {
    double patternCoefficient = 0;
    /// Its pattern coefficient less the described one, beyond what all capsules have in common.
    double shareDeviation = 0;
    /// Where it points or, if it is omnidirectional, where it stands; in the frame that the other capsules
    /// give.
    Direction axis;
    Degrees axisDeviation; ///< From the described direction.
};

/// From the low frequencies of `usable`, where a body leaves the pattern alone. What the takes cannot see is
/// taken to be as described.
std::vector<CapsulePattern> capsulePatterns(const ArrayTakes& takes, Band usable);

/// `powers` has one entry per capsule, each with any number of bands. Gives, per capsule, by how much it
/// exceeds the median of the others in its worst band.
std::vector<Decibels> excessOverOthers(const std::vector<Samples>& powers);

} // namespace ambilab::dsp
