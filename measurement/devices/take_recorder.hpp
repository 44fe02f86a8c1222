#pragma once

#include "measurement/devices/audio_device.hpp"
#include "measurement/devices/audio_stream.hpp"

#include <atomic>
#include <optional>
#include <span>
#include <vector>

namespace ambilab::lab {

/// The audio callback of a measurement: it meters always, and plays and records while a take runs.
///
/// The controlling thread touches the buffers only while no take runs, and the callback only while one does,
/// so one atomic state is all that they share.
class TakeRecorder final : public AudioProcessor {
public:
    explicit TakeRecorder(DeviceRequest channels);

    void process(std::span<const float> input, std::span<float> output, bool dropout) noexcept override;

    /// Starts a take, while none runs. The stimulus has a channel for each of the request's outputs.
    void begin(const dsp::Signal& signal, std::size_t frames);
    [[nodiscard]] bool isRunning() const { return state.load() != 0; }
    [[nodiscard]] double fraction() const;
    /// Once the take has ended; none if it was silenced.
    [[nodiscard]] std::optional<Capture> result() const;

    /// Fades the output out within 5 ms, and ends the take.
    void silence() { stopping.store(true); }
    std::vector<double> takePeaks();

private:
    static constexpr unsigned playing = 1;
    static constexpr unsigned recording = 2;

    void play(std::span<float> output) noexcept;
    void record(std::span<const float> input) noexcept;

    DeviceRequest request;
    std::size_t inputCount;
    std::size_t outputCount;
    std::vector<std::atomic<float>> peaks;
    std::atomic<unsigned> state{0};
    std::atomic<bool> stopping{false};
    std::atomic<std::size_t> played{0};
    std::atomic<std::size_t> captured{0};
    std::atomic<std::size_t> dropouts{0};
    std::size_t length = 0;
    std::vector<float> stimulus; ///< Interleaved, and padded to the length of the take.
    std::vector<float> recorded; ///< Interleaved.
    float gain = 1;
};

} // namespace ambilab::lab
