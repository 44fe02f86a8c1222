#pragma once

#include "dsp/signal/magnitude_curve.hpp"
#include "measurement/calibration/pose_plan.hpp"

#include <optional>
#include <string>
#include <vector>

namespace ambilab::lab {

/// What a response may be at one frequency, against its level at 1 kHz.
struct MaskPoint {
    Hertz frequency;
    Decibels lowest;
    Decibels highest;
    bool operator==(const MaskPoint&) const = default;
};

/// Rising in frequency, and straight between its points over the logarithm of frequency. Every third octave
/// from the first point to the last is judged. Empty for none.
using ResponseMask = std::vector<MaskPoint>;

dsp::MagnitudeCurve boundOf(const ResponseMask& mask, Decibels MaskPoint::* bound);

/// The nominal centres of the third octaves that a mask judges.
std::vector<Hertz> thirdsOf(const ResponseMask& mask);

/// What a maker asks of every unit of one product, beside the tolerances of any calibration.
struct ProductLimits {
    ResponseMask capsuleMask;               ///< For each capsule on its axis.
    ResponseMask outputMask;                ///< For W from the front, through the filters.
    std::optional<double> leastSensitivity; ///< Of each capsule, in mV/Pa.
    std::optional<double> mostSensitivity;
    std::optional<double> mostDistortion;  ///< Of each capsule, in per cent.
    std::optional<Decibels> mostSelfNoise; ///< Of each capsule, A-weighted.
    std::string goldenUnit;                ///< The unit that limits were taken from, if any.
    std::optional<PosePlan> goldenPlan;    ///< Its poses, if it was measured by a plan.

    bool operator==(const ProductLimits&) const = default;
};

/// Throws InputError for limits that no unit could meet, or that judge nothing.
void validate(const ProductLimits& limits);

} // namespace ambilab::lab
