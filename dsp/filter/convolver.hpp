#pragma once

#include "dsp/filter/filter_matrix.hpp"

#include <memory>

namespace ambilab::dsp {

/// Streams audio through a filter matrix by overlap-save, in large blocks for throughput.
class Convolver {
public:
    explicit Convolver(const FilterMatrix& matrix);
    ~Convolver();
    Convolver(const Convolver&) = delete;
    Convolver& operator=(const Convolver&) = delete;

    [[nodiscard]] std::size_t blockFrames() const;

    /// Takes one block of interleaved input and writes the same frames of the convolution, interleaved.
    void process(std::span<const float> input, std::span<float> output);

private:
    struct State;
    std::unique_ptr<State> state;
};

} // namespace ambilab::dsp
