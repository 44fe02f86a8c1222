#pragma once

#include "dsp/core/exchange.hpp"
#include "dsp/filter/filter_matrix.hpp"
#include "dsp/filter/float_spectra.hpp"

#include <span>
#include <vector>

namespace ambilab::dsp {

/// The engine for low latency: uniformly partitioned convolution in blocks of `blockFrames`, with no delay of
/// its own. The filters can be changed from another thread while it runs.
class LiveConvolver {
public:
    static constexpr std::size_t blockFrames = 128;
    static constexpr std::size_t mostTaps = 65536;

    /// Throws InputError for filters of more than `mostTaps`, as does change().
    explicit LiveConvolver(const FilterMatrix& matrix);

    /// The matrix must have as many inputs and outputs as the first. Its output fades in over one block.
    void change(const FilterMatrix& matrix);

    /// One interleaved block. It never allocates or locks.
    void process(std::span<const float> input, std::span<float> output) noexcept;

private:
    /// By partition, then output, then input.
    using Partitions = std::vector<AlignedFloats>;
    static constexpr std::size_t mostPartitions = mostTaps / blockFrames;

    [[nodiscard]] Partitions partitioned(const FilterMatrix& matrix) const;
    [[nodiscard]] float* pastSpectrum(std::size_t age, std::size_t input) const;
    void render(const Partitions& partitions, std::span<float> output) noexcept;

    std::size_t inputs;
    std::size_t outputs;
    FloatTransform transform{2 * blockFrames};
    Latest<Partitions> filters;
    AlignedFloats recent; ///< Each input's last two blocks.
    AlignedFloats past;   ///< Their spectra, in a circle.
    AlignedFloats sum;
    AlignedFloats samples;
    std::vector<float> outgoing;
    std::size_t newest = 0;
};

} // namespace ambilab::dsp
