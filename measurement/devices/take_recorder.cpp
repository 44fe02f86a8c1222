#include "measurement/devices/take_recorder.hpp"

#include <algorithm>

namespace ambilab::lab {

namespace {

constexpr Seconds fadeOnSilence = milliseconds(5);

} // namespace

TakeRecorder::TakeRecorder(DeviceRequest channels)
    : request(std::move(channels)), inputCount(channelsToReach(request.inputs)),
      outputCount(channelsToReach(request.outputs)), peaks(request.inputs.size()) {}

void TakeRecorder::process(std::span<const float> input, std::span<float> output, bool dropout) noexcept {
    std::ranges::fill(output, 0.0F);
    for (std::size_t c = 0; c < peaks.size() && !input.empty(); ++c) {
        float peak = peaks[c].load(std::memory_order_relaxed);
        for (std::size_t n = request.inputs[c]; n < input.size(); n += inputCount)
            peak = std::max(peak, std::abs(input[n]));
        peaks[c].store(peak, std::memory_order_relaxed);
    }
    const unsigned now = state.load();
    // A flag on the first block tells of the time before the take.
    if (now != 0 && dropout && (input.empty() ? played : captured).load() > 0)
        ++dropouts;
    if ((now & playing) != 0 && !output.empty())
        play(output);
    if ((now & recording) != 0 && !input.empty())
        record(input);
}

void TakeRecorder::play(std::span<float> output) noexcept {
    const std::size_t start = played.load();
    const std::size_t frames = std::min(output.size() / outputCount, length - start);
    const std::size_t channels = request.outputs.size();
    const float fall =
        stopping.load() ? static_cast<float>(1 / (fadeOnSilence.value * request.rate.value)) : 0;
    for (std::size_t n = 0; n < frames; ++n) {
        gain = std::max(0.0F, gain - fall);
        for (std::size_t c = 0; c < channels; ++c)
            output[n * outputCount + request.outputs[c]] = gain * stimulus[(start + n) * channels + c];
    }
    played.store(start + frames);
    if (start + frames == length || gain == 0)
        state &= ~playing;
}

void TakeRecorder::record(std::span<const float> input) noexcept {
    const std::size_t start = captured.load();
    const std::size_t frames = std::min(input.size() / inputCount, length - start);
    for (std::size_t n = 0; n < frames; ++n)
        for (std::size_t c = 0; c < peaks.size(); ++c)
            recorded[(start + n) * peaks.size() + c] = input[n * inputCount + request.inputs[c]];
    captured.store(start + frames);
    if (start + frames == length || stopping.load())
        state &= ~recording;
}

void TakeRecorder::begin(const dsp::Signal& signal, std::size_t frames) {
    if (isRunning() || signal.channels.size() != request.outputs.size())
        throw std::logic_error("TakeRecorder: a take is running, or the channels do not fit");
    length = frames;
    stimulus = dsp::interleaved(excerpt(signal, 0, frames));
    recorded.assign(frames * peaks.size(), 0);
    gain = 1;
    played = captured = dropouts = 0;
    stopping = false;
    state = playing | recording;
}

double TakeRecorder::fraction() const {
    return real(captured.load()) / real(std::max<std::size_t>(length, 1));
}

std::optional<Capture> TakeRecorder::result() const {
    if (stopping.load())
        return std::nullopt;
    return Capture{dsp::deinterleaved(recorded, peaks.size(), request.rate), dropouts.load()};
}

std::vector<double> TakeRecorder::takePeaks() {
    std::vector<double> taken;
    taken.reserve(peaks.size());
    for (std::atomic<float>& peak : peaks)
        taken.push_back(peak.exchange(0, std::memory_order_relaxed));
    return taken;
}

} // namespace ambilab::lab
