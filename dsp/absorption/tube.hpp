#pragma once

#include "dsp/core/units.hpp"

namespace ambilab::dsp {

// The two-microphone method, as open implementations of ISO 10534-2 and ASTM E1050 have it.

enum class TubeShape { round, square };

struct TubeGeometry {
    TubeShape shape = TubeShape::round;
    Metres width = millimetres(60);    ///< Inside: the diameter, or the side.
    Metres spacing = millimetres(45);  ///< Between the two microphones' centres.
    Metres distance = millimetres(60); ///< From the sample's face to the nearer one.

    bool operator==(const TubeGeometry&) const = default;
};

/// The air in a tube.
struct TubeAir {
    MetresPerSecond speed;
    double attenuation = 1; ///< As a multiple of the usual 0.0194 √f / (c·width) nepers per metre.
};

/// Where the spacing is between 0.05 and 0.45 wavelengths, and only plane waves travel.
Band workingRange(const TubeGeometry& tube, MetresPerSecond speed);

/// Throws InputError, with the reason, for a tube that cannot be built or has no working range.
void validate(const TubeGeometry& tube);

/// At the sample's face. `ratio` is the pressure at the nearer microphone over that at the farther.
Complex reflectionInTube(const TubeGeometry& tube, TubeAir air, Hertz frequency, Complex ratio);

} // namespace ambilab::dsp
