#pragma once

#include "measurement/present/chart.hpp"

#include <functional>
#include <string>

namespace ambilab::lab {

/// A pattern in three dimensions, on a linear scale. The viewer stands 30° to the left of `viewpoint` and 20°
/// above it.
Chart balloonChart(std::string title, dsp::Direction viewpoint,
                   const std::function<Complex(dsp::Direction)>& amplitudeFrom);

} // namespace ambilab::lab
