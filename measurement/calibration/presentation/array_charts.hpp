#pragma once

#include "dsp/calibration/fitted_array.hpp"
#include "dsp/core/units.hpp"
#include "dsp/spatial/geometry.hpp"
#include "dsp/spatial/harmonics.hpp"
#include "measurement/calibration/design/calibrate.hpp"
#include "measurement/calibration/plane.hpp"
#include "measurement/core/names.hpp"
#include "measurement/present/chart.hpp"

#include <array>
#include <vector>

namespace ambilab::lab {

/// A measured or an imagined array, with its filters.
struct EncodedArray {
    const dsp::FittedArray& array;
    dsp::SpectrumMatrix encoder; ///< Times the mean capsule's colour, where that is known.
    Band trusted;
};

EncodedArray encodedArrayOf(const Calibration& calibration);

enum class ArrayPlot { overview, responses, polar, balloon, map, phase, steered, noise, radii, counts };

constexpr auto namesOf(ArrayPlot) {
    using enum ArrayPlot;
    return std::to_array<Name<ArrayPlot>>({
        {overview, "overview", translatable("Overview")},
        {responses, "responses", translatable("Responses")},
        {polar, "polar", translatable("Polar pattern")},
        {balloon, "balloon", translatable("Balloon")},
        {map, "map", translatable("Level map")},
        {phase, "phase", translatable("Phase error")},
        {steered, "steered", translatable("Virtual microphone")},
        {noise, "noise", translatable("White noise gain")},
        {radii, "radii", translatable("Effect of the radius")},
        {counts, "counts", translatable("Effect of the number of capsules")},
    });
}

/// What to show of an array. Each plot uses some of these.
struct ArrayView {
    ArrayPlot plot = ArrayPlot::responses;
    std::size_t harmonic = dsp::acn::w;
    Hertz frequency{4000};
    Plane plane = Plane::ownAxis;
    dsp::Direction direction; ///< Of the source, of the virtual microphone, or of the balloon's viewer.
    double patternCoefficient = 0.5; ///< Of the virtual microphone.
};

/// Any plot but the studies, which need an array that can be changed. Throws InputError for a channel that is
/// not there.
std::vector<Chart> arrayCharts(const EncodedArray& encoded, const ArrayView& view);

} // namespace ambilab::lab
