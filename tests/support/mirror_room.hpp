#pragma once

#include "dsp/signal/signal.hpp"
#include "dsp/spatial/geometry.hpp"

#include <array>

namespace ambilab::test {

/// A box whose walls are mirrors. It shares no code with the product's synthesis.
struct MirrorRoom {
    dsp::Vector size;
    std::array<double, 6> alphas; ///< Of the walls at x = 0 and at its end, then likewise for y and z.
    Seconds length{1};
    Hertz rate{24000};

    /// In first-order AmbiX, for a microphone whose front is turned from x by `heading`.
    [[nodiscard]] dsp::Signal response(dsp::Vector source, dsp::Vector receiver, Degrees heading = {}) const;
};

} // namespace ambilab::test
