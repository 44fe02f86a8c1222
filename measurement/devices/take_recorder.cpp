#include "measurement/devices/take_recorder.hpp"

#include <algorithm>
#include <thread>

namespace ambilab::lab {
namespace {

constexpr Seconds fadeOnSilence = milliseconds(5);
constexpr Seconds stallTime{1.5};

} // namespace

TakeRecorder::TakeRecorder(DeviceRequest channels)
    : request(std::move(channels)), inputCount(std::ranges::max(request.inputs) + 1),
      peaks(request.inputs.size()) {}

void TakeRecorder::process(std::span<const float> input, std::span<float> output, bool dropout) noexcept {
    std::ranges::fill(output, 0.0F);
    for (std::size_t c = 0; c < peaks.size(); ++c) {
        float peak = peaks[c].load(std::memory_order_relaxed);
        for (std::size_t n = request.inputs[c]; n < input.size(); n += inputCount)
            peak = std::max(peak, std::abs(input[n]));
        peaks[c].store(peak, std::memory_order_relaxed);
    }
    if (running.load()) {
        // A flag on the first block tells of the time before the take.
        dropouts += dropout && position.load() > 0 ? 1 : 0;
        playAndRecordBlock(input, output);
    }
    callbacks.fetch_add(1);
}

void TakeRecorder::playAndRecordBlock(std::span<const float> input, std::span<float> output) noexcept {
    const std::size_t start = position.load();
    const std::size_t frames = std::min(input.size() / inputCount, stimulus.size() - start);
    const float fall =
        stopping.load() ? static_cast<float>(1 / (fadeOnSilence.value * request.rate.value)) : 0;
    for (std::size_t n = 0; n < frames; ++n) {
        gain = std::max(0.0F, gain - fall);
        output[n * outputChannels() + request.output] = gain * stimulus[start + n];
        for (std::size_t c = 0; c < peaks.size(); ++c)
            recorded[(start + n) * peaks.size() + c] = input[n * inputCount + request.inputs[c]];
    }
    position.store(start + frames);
    if (start + frames == stimulus.size() || gain == 0)
        running.store(false);
}

bool TakeRecorder::isAlive(Seconds patience) const {
    const std::size_t before = callbacks.load();
    const auto deadline = std::chrono::steady_clock::now() + std::chrono::duration<double>(patience.value);
    while (callbacks.load() == before) {
        if (std::chrono::steady_clock::now() > deadline)
            return false;
        std::this_thread::sleep_for(std::chrono::milliseconds(5));
    }
    return true;
}

Capture TakeRecorder::record(const dsp::Signal& signal, std::size_t frames, Progress& progress) {
    const auto requireAlive = [&] {
        if (isAlive(stallTime))
            return;
        silence();
        throw InputError("\"{}\" has stopped delivering sound. Check its cable, its power and its driver.",
                         request.device);
    };
    // A take that stalled is still marked as running until the callback has faded it out.
    while (running.load())
        requireAlive();
    stopping.store(false);
    progress.report(0);
    stimulus.assign(frames, 0);
    std::transform(signal.channels[0].begin(),
                   signal.channels[0].begin() +
                       static_cast<std::ptrdiff_t>(std::min(frames, signal.frames())),
                   stimulus.begin(), [](double sample) { return static_cast<float>(sample); });
    recorded.assign(frames * peaks.size(), 0);
    dropouts = 0;
    gain = 1;
    position.store(0);
    running.store(true);

    while (running.load()) {
        requireAlive();
        try {
            progress.report(real(position.load()) / real(frames));
        } catch (const Cancelled&) {
            silence();
        }
    }
    if (stopping.load())
        throw Cancelled{};
    Capture capture{dsp::silence(request.rate, peaks.size(), frames), dropouts};
    for (std::size_t c = 0; c < peaks.size(); ++c)
        for (std::size_t n = 0; n < frames; ++n)
            capture.recording.channels[c][n] = recorded[n * peaks.size() + c];
    return capture;
}

std::vector<double> TakeRecorder::takePeaks() {
    std::vector<double> taken;
    taken.reserve(peaks.size());
    for (std::atomic<float>& peak : peaks)
        taken.push_back(peak.exchange(0, std::memory_order_relaxed));
    return taken;
}

} // namespace ambilab::lab
