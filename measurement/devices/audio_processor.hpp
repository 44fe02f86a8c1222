#pragma once

#include <span>

namespace ambilab::lab {

/// What an audio callback does. It must never allocate, lock or throw.
class AudioProcessor {
public:
    AudioProcessor() = default;
    virtual ~AudioProcessor() = default;
    AudioProcessor(const AudioProcessor&) = delete;
    AudioProcessor& operator=(const AudioProcessor&) = delete;

    /// Both are interleaved, with the channelsToReach() of the request. With separate devices, two threads
    /// call this, each with one of the two empty.
    virtual void process(std::span<const float> input, std::span<float> output, bool dropout) noexcept = 0;
};

} // namespace ambilab::lab
