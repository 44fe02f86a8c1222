#pragma once

#include "dsp/filter/filter_matrix.hpp"
#include "dsp/filter/float_spectra.hpp"

#include <span>
#include <vector>

namespace ambilab::dsp {

/// The engine for throughput: overlap-save in large blocks. It keeps no state from chunk to chunk, so that
/// several threads can work on one stream, each in a Lane of its own.
class Convolver {
public:
    explicit Convolver(const FilterMatrix& matrix);

    /// The frames that one call gives, and those before them that it needs too.
    [[nodiscard]] std::size_t chunkFrames() const { return hop() * blocksAtOnce; }
    [[nodiscard]] std::size_t historyFrames() const { return history; }

    class Lane {
    public:
        explicit Lane(const Convolver& shared);
        /// Takes the history and a chunk, and writes that chunk of the convolution. Both are interleaved.
        void process(std::span<const float> input, std::span<float> output);

    private:
        void convolveChunk(const float* input, float* output);

        const Convolver& engine;
        AlignedFloats samples;                        ///< One block of each channel.
        AlignedFloats spectra;                        ///< All blocks of each input.
        AlignedFloats sums;                           ///< All blocks of each output.
        std::vector<std::vector<const float*>> terms; ///< Per output, the spectra of its inputs.
    };

private:
    [[nodiscard]] std::size_t hop() const { return transform.size() - history; }

    std::size_t inputs;
    std::size_t outputs;
    std::size_t history;
    FloatTransform transform;
    struct OutputFilters {
        std::vector<std::size_t> inputs; ///< Those whose filters are not all zeros.
        AlignedFloats spectra;           ///< As sumProducts() takes them.
    };
    std::vector<OutputFilters> filters;
    std::vector<float>
        gains; ///< In their place for filters of one tap, which need no transform and stay exact.
};

/// A whole signal through a matrix, in double precision: as long as it was, with the known delay removed.
Signal filtered(const Signal& signal, const FilterMatrix& matrix);

} // namespace ambilab::dsp
