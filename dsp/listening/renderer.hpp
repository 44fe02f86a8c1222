#pragma once

#include "dsp/core/exchange.hpp"
#include "dsp/filter/filter_matrix.hpp"
#include "dsp/filter/live_convolver.hpp"
#include "dsp/spatial/rotation.hpp"

#include <span>
#include <vector>

namespace ambilab::dsp {

/// The real-time chain: from the inputs to AmbiX, turned against the listener's head, and on to ears or
/// loudspeakers. One thread calls process(); each of the setters may be called by one other thread at a time.
class Renderer {
public:
    static constexpr std::size_t blockFrames = LiveConvolver::blockFrames;

    Renderer(const FilterMatrix& toAmbix, const FilterMatrix& toOutputs);

    void setEncoder(const FilterMatrix& toAmbix) { encoder.change(toAmbix); }
    void setDecoder(const FilterMatrix& toOutputs) { decoder.change(toOutputs); }
    /// The scene starts to follow in the next block, and glides there within some 20 ms.
    void setHead(const Rotation& head);

    /// One interleaved block. It never allocates or locks.
    void process(std::span<const float> input, std::span<float> output) noexcept;
    /// The active intensity in the last block, in the room's axes.
    [[nodiscard]] Vector intensity() const noexcept;

private:
    void turn() noexcept;

    std::size_t channels;
    float glide; ///< The share of its way that the scene goes in one block.
    LiveConvolver encoder;
    LiveConvolver decoder;
    Latest<std::vector<float>> wantedTurn;
    std::vector<float> presentTurn;
    std::vector<float> ambix;
    std::vector<float> turned;
};

} // namespace ambilab::dsp
