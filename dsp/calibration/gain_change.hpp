#pragma once

#include "dsp/calibration/array_takes.hpp"

#include <optional>

namespace ambilab::dsp {

/// Some takes were made at another gain than the rest.
struct GainChange {
    std::optional<std::size_t> capsule; ///< None for all capsules together.
    std::size_t take = 0;
    bool lasting = false; ///< It holds from that take on, and not for it alone.
    Decibels change;
    bool inverted = false;
};

/// The one change of gain, if any, that explains nearly all by which aligned takes disagree. They must be in
/// the order of recording.
std::optional<GainChange> findGainChange(const ArrayTakes& takes);

} // namespace ambilab::dsp
