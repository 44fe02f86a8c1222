#pragma once

#include "dsp/calibration/array_takes.hpp"

namespace ambilab::dsp {

/// A model of one real array that gives its response between the measured directions. Each capsule stays in
/// its place, and gets a gain, a pattern and an aim of its own at every frequency.
class FittedArray {
public:
    FittedArray() = default;
    /// From aligned takes. What they cannot see stays flawless.
    explicit FittedArray(const ArrayTakes& takes);

    /// Capsules × directions, for plane waves.
    [[nodiscard]] SpectrumMatrix response(std::span<const Direction> sources) const;

    /// Each capsule's response to a plane wave at one bin.
    [[nodiscard]] Spectrum response(Direction source, std::size_t bin) const;

    /// One capsule's response to a plane wave along its nominal axis, without the delay of its position.
    [[nodiscard]] Spectrum onAxis(std::size_t capsule) const;

private:
    Microphone microphone;
    MetresPerSecond speed;
    /// Per capsule, 1 × 4: its sensitivity to pressure and to the three components of velocity.
    std::vector<SpectrumMatrix> sensitivities;
};

} // namespace ambilab::dsp
