#pragma once

#include "dsp/signal/magnitude_curve.hpp"
#include "measurement/files/paths.hpp"

namespace ambilab::lab {

/// A measurement microphone's own response, from its maker's calibration file. Phase is not used.
struct ReferenceCalibration {
    std::string fileName;
    dsp::MagnitudeCurve response;

    bool operator==(const ReferenceCalibration&) const = default;
};

ReferenceCalibration parseReferenceCalibration(std::string_view text);
ReferenceCalibration readReferenceCalibration(const Path& file);

} // namespace ambilab::lab
