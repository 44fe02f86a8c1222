#include "measurement/devices/portaudio_device.hpp"

#include "dsp/core/error.hpp"
#include "measurement/core/log.hpp"
#include "measurement/core/notices.hpp"
#include "measurement/devices/audio_protocol.hpp"
#include "measurement/devices/device_choice.hpp"
#include "measurement/devices/helper_process.hpp"
#include "measurement/devices/pipewire_device.hpp"

#include <QDeadlineTimer>
#include <algorithm>
#include <fmt/ranges.h>
#include <mutex>
#include <utility>

namespace ambilab::lab {

namespace {

/// A helper that has not faded out by then hangs, and is ended.
constexpr std::chrono::milliseconds longestSilencing(700);

class PortAudioDevice final : public AudioDevice {
public:
    PortAudioDevice(const DeviceRequest& request, Progress& progress)
        : hostApi(request.hostApi), rate(request.rate), helper({}, progress) {
        logLine("opening",
                fmt::format("{}, \"{}\", playing on \"{}\": {:g} Hz, buffer {:g} s, outputs {} and inputs "
                            "{}, from 0",
                            request.hostApi, request.device,
                            request.outputDevice.empty() ? request.device : request.outputDevice, rate.value,
                            request.buffer.value_or(Seconds{}).value, fmt::join(request.outputs, ","),
                            fmt::join(request.inputs, ",")));
        QDataStream reply(helper.askDriver(packMessage(AudioRequest::open, request), progress));
        opened = unpackValue<StreamFacts>(reply);
        unread.peaks.resize(opened.inputs.size());
    }

    [[nodiscard]] StreamFacts facts() const override { return opened; }
    [[nodiscard]] std::string failure() const override { return helper.failure(opened.device); }

    Capture playAndRecord(const dsp::Signal& stimulus, std::size_t frames, Progress& progress) override {
        QDataStream reply(play(packMessage(AudioRequest::record, stimulus, frames), {}, progress));
        auto capture = unpackValue<Capture>(reply);
        logLine("recorded", fmt::format("{:.3f} s of {:.3f} s asked for, latency {:.3f} s, {} dropouts",
                                        capture.recording.duration().value, durationOf(frames, rate).value,
                                        capture.latency.value_or(Seconds{NAN}).value, capture.dropouts));
        std::ranges::for_each(checkPrivacy(hostApi, opened.device, capture.recording), notify);
        return capture;
    }

    void monitor(const dsp::Signal& loop, const Listener& hear, Progress& progress) override {
        play(packMessage(AudioRequest::monitor, loop), hear, progress);
    }

    void silence() override { helper.send(packMessage(AudioRequest::silence)); }

    std::vector<double> takePeaks() override {
        const std::scoped_lock lock(mutex);
        readNews();
        return std::exchange(unread.peaks, std::vector<double>(opened.inputs.size()));
    }

private:
    void readNews() {
        for (const QByteArray& bytes : helper.takeNews()) {
            QDataStream stream(bytes);
            const auto news = unpackValue<AudioNews>(stream);
            unread.fraction = news.fraction;
            std::ranges::transform(unread.peaks, news.peaks, unread.peaks.begin(), std::ranges::max);
            unread.monitored.insert(unread.monitored.end(), news.monitored.begin(), news.monitored.end());
        }
    }

    /// The take's fraction, and what has been monitored since the last call.
    std::pair<double, dsp::Signal> takeProgress() {
        const std::scoped_lock lock(mutex);
        readNews();
        return {unread.fraction,
                dsp::deinterleaved(std::exchange(unread.monitored, {}), opened.inputs.size(), rate)};
    }

    /// However it ends, the output is then silent.
    QByteArray play(const QByteArray& request, const Listener& hear, Progress& progress) {
        progress.report(0);
        takeProgress();
        std::optional<QDeadlineTimer> silencing;
        try {
            return helper.ask(request, [&] {
                if (silencing && silencing->hasExpired())
                    throw InputError("\"{}\" did not stop when it was told to, and has been closed.",
                                     opened.device);
                if (const std::string failed = failure(); !failed.empty())
                    throw InputError("{}", failed);
                const auto [fraction, heard] = takeProgress();
                try {
                    progress.report(fraction);
                    if (hear && heard.frames() > 0)
                        hear(heard);
                } catch (const Cancelled&) {
                    if (!silencing) {
                        silence();
                        silencing.emplace(longestSilencing);
                    }
                }
            });
        } catch (const Cancelled&) {
            throw;
        } catch (const std::exception& error) {
            logLine("failed", error.what());
            helper.kill();
            throw;
        }
    }

    std::string hostApi;
    Hertz rate;
    HelperProcess helper;
    StreamFacts opened;
    std::mutex mutex;
    AudioNews unread;
};

} // namespace

std::vector<DeviceInfo> listPortAudioDevices(Progress& progress) {
    QDataStream reply(HelperProcess({}, progress).askDriver(packMessage(AudioRequest::list), progress));
    return unpackValue<std::vector<DeviceInfo>>(reply);
}

std::unique_ptr<AudioDevice> openPortAudio(const DeviceRequest& request, Progress& progress) {
    auto device = std::make_unique<PortAudioDevice>(request, progress);
    if (device->facts().pipeWireProcess != 0)
        return watchedOnPipeWire(std::move(device), request);
    return device;
}

} // namespace ambilab::lab
