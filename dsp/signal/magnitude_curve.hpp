#pragma once

#include "dsp/core/units.hpp"

#include <vector>

namespace ambilab::dsp {

/// A level over frequency, such as a measurement microphone's own response. With no points it is flat.
struct MagnitudeCurve {
    struct Point {
        Hertz frequency;
        Decibels level;
        bool operator==(const Point&) const = default;
    };
    std::vector<Point> points; ///< Rising in frequency, above 0 Hz.

    /// Interpolated over the logarithm of frequency; the end values hold outside.
    [[nodiscard]] Decibels at(Hertz frequency) const;
    bool operator==(const MagnitudeCurve&) const = default;
};

} // namespace ambilab::dsp
