#pragma once

#include "measurement/calibration/calibrate.hpp"
#include "measurement/charts/chart.hpp"

namespace ambilab::lab {

enum class Plane { ownAxis, horizontal, median, frontal };
constexpr auto namesOf(Plane) {
    using enum Plane;
    return std::to_array<Name<Plane>>({{ownAxis, "own", "Through each channel's axis"},
                                       {horizontal, "horizontal", "Horizontal (z = 0)"},
                                       {median, "median", "Front to back (y = 0)"},
                                       {frontal, "frontal", "Left to right (x = 0)"}});
}

/// The patterns of W, X, Y and Z at one frequency: takes in that plane as points, the fitted array as curves.
std::vector<Chart> polarCharts(const Calibration& calibration, Hertz frequency, Plane plane);

} // namespace ambilab::lab
