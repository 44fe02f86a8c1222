#pragma once

#include "dsp/spatial/harmonics.hpp"
#include "measurement/calibration/design/calibrate.hpp"
#include "measurement/calibration/plane.hpp"
#include "measurement/present/chart.hpp"

#include <functional>

namespace ambilab::lab {

/// The level of `amplitudeFrom` all round a cut.
Series polarCurve(std::string name, Ink ink, Stroke stroke, const Cut& cut,
                  const std::function<Complex(dsp::Direction)>& amplitudeFrom);

/// An empty polar chart of levels.
Chart polarChart(std::string title, const Cut& cut);

inline constexpr std::array polarChannels{dsp::acn::w, dsp::acn::x, dsp::acn::y, dsp::acn::z};

/// The patterns of W, X, Y and Z at one frequency: takes in that plane as points, the fitted array as curves.
std::vector<Chart> polarCharts(const Calibration& calibration, Hertz frequency, Plane plane);

/// The same after calibration alone, with a colour for each of several frequencies.
std::vector<Chart> polarOverlays(const Calibration& calibration, std::span<const Hertz> frequencies,
                                 Plane plane);

} // namespace ambilab::lab
