#pragma once

#include "measurement/devices/audio_device.hpp"
#include "measurement/devices/device_info.hpp"

namespace ambilab::lab {

/// What the audio callback does: it meters always, and plays and records while a take runs.
///
/// The controlling thread touches the buffers only while no take runs, and the callback only while one does,
/// so one atomic flag is all that they share.
class TakeRecorder {
public:
    explicit TakeRecorder(DeviceRequest channels);

    /// The interleaved channels that process() works on.
    [[nodiscard]] std::size_t inputChannels() const { return inputCount; }
    [[nodiscard]] std::size_t outputChannels() const { return request.output + 1; }

    /// For the audio thread. It never allocates, locks or throws.
    void process(std::span<const float> input, std::span<float> output, bool dropout) noexcept;

    /// Runs one take, and waits for it. Throws Cancelled, or InputError if process() is no longer being
    /// called.
    Capture record(const dsp::Signal& signal, std::size_t frames, Progress& progress);

    void silence() { stopping.store(true); }
    std::vector<double> takePeaks();

    /// Whether process() is called within `patience`.
    [[nodiscard]] bool isAlive(Seconds patience) const;

private:
    void playAndRecordBlock(std::span<const float> input, std::span<float> output) noexcept;

    DeviceRequest request;
    std::size_t inputCount;
    std::vector<std::atomic<float>> peaks;
    std::atomic<std::size_t> callbacks{0};
    std::atomic<bool> running{false};
    std::atomic<bool> stopping{false};
    std::atomic<std::size_t> position{0};

    std::vector<float> stimulus; ///< Padded to the length of the take.
    std::vector<float> recorded; ///< Interleaved.
    std::size_t dropouts = 0;
    float gain = 1;
};

} // namespace ambilab::lab
