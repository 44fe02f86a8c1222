#pragma once

#include "measurement/devices/device_info.hpp"

#include <memory>
#include <span>
#include <vector>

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

/// PortAudio looks for devices anew only while this process has none open.
std::vector<DeviceInfo> devicesInThisProcess();

/// A running PortAudio stream in this process, or two for separate devices.
class AudioStream {
public:
    /// With `blockFrames`, every callback has that many and the latency is low. Throws InputError, with the
    /// cause.
    AudioStream(const DeviceRequest& request, std::shared_ptr<AudioProcessor> processor,
                std::size_t blockFrames = 0);
    /// Once a JACK server has gone, closing its stream never returns. A stream that has stalled is therefore
    /// abandoned.
    ~AudioStream();
    AudioStream(const AudioStream&) = delete;
    AudioStream& operator=(const AudioStream&) = delete;

    /// It stands still while either device does.
    [[nodiscard]] std::size_t callbacks() const;

private:
    struct State;
    std::unique_ptr<State> state;
};

} // namespace ambilab::lab
