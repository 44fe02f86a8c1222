#pragma once

#include "measurement/calibration/presentation/array_charts.hpp"
#include "measurement/filters/design_settings.hpp"

#include <span>
#include <vector>

namespace ambilab::lab {

/// An imagined array, and the filters from theory that it gets.
struct ArrayDesign {
    dsp::Microphone microphone = dsp::tetrahedron();
    Decibels mismatch; ///< The capsules' gains are spread evenly over ± this much.
    DesignSettings settings = forPurpose({.method = Method::lms}, Purpose::recording, Hertz{48000});
    Celsius temperature = roomTemperature;
    Hertz rate{48000};
};

/// Through the filters that designFromTheory() gives for the same settings, band-pass included. Throws
/// InputError.
std::vector<Chart> designCharts(const ArrayDesign& design, const ArrayView& view);

/// The same with the curves of an earlier design, dashed, beneath them. Maps and balloons stand side by side.
std::vector<Chart> comparedDesignCharts(const ArrayDesign& design, const ArrayDesign& kept,
                                        const ArrayView& view);

/// The responses of ideal capsules to plane waves, `length` frames per direction, end to end. Each wave
/// reaches the centre at a quarter of its frames.
dsp::Signal simulatePlaneWaves(const dsp::Microphone& microphone, std::span<const dsp::Direction> directions,
                               Hertz rate, std::size_t length, Celsius temperature = roomTemperature);

} // namespace ambilab::lab
