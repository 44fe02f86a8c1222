#pragma once

#include "measurement/devices/audio_processor.hpp"
#include "measurement/devices/device_info.hpp"

#include <functional>
#include <memory>
#include <span>
#include <vector>

namespace ambilab::lab {

/// A running PortAudio stream in this process, or two for separate devices.
class AudioStream {
public:
    /// It gets the request with its `otherInputs` spelt out.
    using ProcessorMaker = std::function<std::shared_ptr<AudioProcessor>(const DeviceRequest&)>;

    /// With `blockFrames`, every callback has that many. It returns once sound flows. Throws InputError, with
    /// the cause.
    AudioStream(DeviceRequest request, const ProcessorMaker& makeProcessor, std::size_t blockFrames = 0);
    /// Once a JACK server has gone, closing its stream never returns. A stream that has stalled is therefore
    /// abandoned.
    ~AudioStream();
    AudioStream(const AudioStream&) = delete;
    AudioStream& operator=(const AudioStream&) = delete;

    [[nodiscard]] const StreamFacts& facts() const { return opened; }
    /// It stands still while either device does.
    [[nodiscard]] std::size_t callbacks() const;

private:
    /// Whether this many more callbacks come in time.
    [[nodiscard]] bool flows(std::size_t count, Seconds patience) const;

    struct State;
    std::unique_ptr<State> state;
    StreamFacts opened;
};

} // namespace ambilab::lab
