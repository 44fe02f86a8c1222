#pragma once

#include "dsp/calibration/array_takes.hpp"
#include "dsp/spatial/array_response.hpp"

#include <span>
#include <vector>

namespace ambilab::dsp {

/// A model of one real array that gives its response to plane waves from any direction. Each capsule stays in
/// its place, and has a gain, a pattern and an aim of its own at every frequency.
class FittedArray {
public:
    FittedArray() = default;
    /// From aligned takes. What they cannot see stays ideal.
    explicit FittedArray(const ArrayTakes& takes);
    /// An array whose capsules are ideal but for these gains, one factor each.
    FittedArray(const Microphone& array, std::span<const double> gains, MetresPerSecond speed,
                const FrequencyGrid& grid);

    [[nodiscard]] const Microphone& microphone() const { return nominal; }
    /// Capsules × directions.
    [[nodiscard]] SpectrumMatrix response(std::span<const Direction> sources) const;
    /// Each capsule's response at one bin.
    [[nodiscard]] Spectrum response(Direction source, std::size_t bin) const;
    /// Per bin, the summed power of an encoder's first `outputs`, as a weighted mean over a field's
    /// directions.
    [[nodiscard]] Samples meanPower(const SpectrumMatrix& encoder, std::size_t outputs,
                                    const Quadrature& field) const;
    /// One capsule's response along its nominal axis, without what its position does to the wave.
    [[nodiscard]] Spectrum onAxis(std::size_t capsule) const;

private:
    Microphone nominal;
    ArrayModel farField;
    std::vector<SpectrumMatrix> sensitivities; ///< Per capsule, 1 × 4: a LocalField per bin.
};

} // namespace ambilab::dsp
