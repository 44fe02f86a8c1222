#pragma once

#include "measurement/devices/audio_processor.hpp"

#include <span>
#include <vector>

namespace ambilab::lab {

/// Lets a processor use the first channels of a stream that had to be opened with more. The other outputs
/// are silent.
class ChannelAdaptor final : public AudioProcessor {
public:
    struct Channels {
        std::size_t used = 0;
        std::size_t opened = 0;
    };
    /// A longer block is passed on in pieces. This is a multiple of every block size that is asked for.
    static constexpr std::size_t longestPiece = 16384;

    ChannelAdaptor(AudioProcessor& receiver, Channels in, Channels out);

    void process(std::span<const float> input, std::span<float> output, bool dropout) noexcept override;

private:
    std::span<const float> narrowed(std::span<const float> input) noexcept;
    void widen(std::span<float> output) const noexcept;

    AudioProcessor& processor;
    Channels inputs;
    Channels outputs;
    std::vector<float> usedInputs;
};

} // namespace ambilab::lab
