#include "measurement/devices/pipewire_device.hpp"

#include "dsp/core/error.hpp"
#include "measurement/core/log.hpp"
#include "measurement/devices/device_thread.hpp"
#include "measurement/devices/pipewire_graph.hpp"

#include <QDeadlineTimer>
#include <QJsonDocument>
#include <QProcess>
#include <algorithm>
#include <mutex>
#include <thread>
#include <utility>

namespace ambilab::lab {

namespace {

constexpr std::chrono::seconds longestFirstDump(10);
/// pw-dump prints gains with six decimals, which leaves 0.05 dB of error at this one.
constexpr double lowestDesktopGain = 1e-4;

class PipeWireDevice final : public AudioDevice {
public:
    PipeWireDevice(std::unique_ptr<AudioDevice> opened, const DeviceRequest& request)
        : device(std::move(opened)), stream(device->facts()), outputs(request.outputs), rate(request.rate) {
        thread.run([this] {
            dump = new QProcess(thread.context());
            QObject::connect(dump, &QProcess::readyReadStandardOutput, dump, [this] { readDump(); });
            dump->start("pw-dump", {"--monitor", "--no-colors"});
        });
        for (const QDeadlineTimer deadline(longestFirstDump); !isLinked() && !deadline.hasExpired();)
            std::this_thread::sleep_for(std::chrono::milliseconds(10));
    }

    ~PipeWireDevice() override {
        thread.run([this] {
            dump->disconnect();
            dump->kill();
            dump->waitForFinished();
        });
    }

    [[nodiscard]] StreamFacts facts() const override { return stream; }
    [[nodiscard]] std::string failure() const override { return device->failure(); }
    void silence() override { device->silence(); }

    Capture playAndRecord(const dsp::Signal& stimulus, std::size_t frames, Progress& progress) override {
        Capture capture;
        watching([&](const DesktopRoute& levels) {
            capture = device->playAndRecord(undone(stimulus, levels.outputs, outputs), frames, progress);
            capture.recording = undone(std::move(capture.recording), levels.inputs, stream.inputs);
        });
        return capture;
    }

    void monitor(const dsp::Signal& loop, const Listener& hear, Progress& progress) override {
        watching([&](const DesktopRoute& levels) {
            device->monitor(
                undone(loop, levels.outputs, outputs),
                [&](const dsp::Signal& heard) { hear(undone(heard, levels.inputs, stream.inputs)); },
                progress);
        });
    }

    std::vector<double> takePeaks() override {
        std::vector<double> peaks = device->takePeaks();
        const std::scoped_lock lock(mutex);
        for (std::size_t c = 0; c < peaks.size(); ++c)
            if (const auto level = route.inputs.find(stream.inputs[c]); level != route.inputs.end())
                peaks[c] /= std::max(level->second.gain, lowestDesktopGain);
        return peaks;
    }

private:
    using Levels = std::map<std::size_t, DesktopLevel>;

    static dsp::Signal undone(dsp::Signal signal, const Levels& levels,
                              const std::vector<std::size_t>& channels) {
        for (std::size_t c = 0; c < signal.channels.size(); ++c)
            for (const double gain = levels.at(channels[c]).gain; double& sample : signal.channels[c])
                sample /= gain;
        return signal;
    }

    bool isLinked() {
        const std::scoped_lock lock(mutex);
        return route.outputs.size() >= channelsToReach(outputs) &&
               route.inputs.size() >= channelsToReach(stream.inputs);
    }

    /// Why nothing can be measured now; empty if it can.
    [[nodiscard]] std::string obstacle() const {
        for (const auto& [levels, channels] :
             {std::pair(&route.outputs, &outputs), {&route.inputs, &stream.inputs}})
            for (const std::size_t channel : *channels) {
                if (!levels->contains(channel))
                    return tr(
                        "PipeWire does not show how \"{}\" is connected, so its volumes cannot be checked. "
                        "Check that the interface is plugged in and that pw-dump is installed.",
                        stream.device);
                const DesktopLevel& level = levels->at(channel);
                if (level.gain < lowestDesktopGain)
                    return tr(
                        "\"{}\" is muted or turned right down in the desktop's sound settings. Turn it up "
                        "and measure again.",
                        level.device);
                if (level.cardRate > Hertz{} && level.cardRate != rate)
                    return tr(
                        "\"{}\" runs at {:g} Hz, and PipeWire would resample it. Choose that sample rate, or "
                        "the card's own device under ALSA.",
                        level.device, level.cardRate.value);
            }
        if (!route.otherPlayer.empty())
            return tr("{} is playing on \"{}\", and its sound would enter the take. Stop or mute it, and "
                      "measure again.",
                      route.otherPlayer, route.outputs.begin()->second.device);
        return {};
    }

    void watching(const std::function<void(const DesktopRoute&)>& measure) {
        std::unique_lock lock(mutex);
        if (const std::string reason = obstacle(); !reason.empty())
            throw InputError("{}", reason);
        const DesktopRoute levels = route;
        disturbance.clear();
        measuring = true;
        lock.unlock();
        std::exception_ptr ending;
        try {
            measure(levels);
        } catch (...) {
            ending = std::current_exception();
        }
        lock.lock();
        measuring = false;
        if (!disturbance.empty())
            throw InputError("{}", disturbance);
        if (ending)
            std::rethrow_exception(ending);
    }

    /// pw-dump ends each list of objects with a line that holds only the closing bracket.
    void readDump() {
        while (dump->canReadLine()) {
            const QByteArray line = dump->readLine();
            unparsed += line;
            if (line != "]\n")
                continue;
            graph.update(QJsonDocument::fromJson(std::exchange(unparsed, {})).array());
            if (isSpoiltBy(graph.routeOf(stream.pipeWireProcess)))
                device->silence();
        }
    }

    bool isSpoiltBy(const DesktopRoute& now) {
        const std::scoped_lock lock(mutex);
        const DesktopRoute before = std::exchange(route, now);
        if (!measuring || !disturbance.empty())
            return false;
        disturbance = obstacle();
        if (disturbance.empty() && (now.outputs != before.outputs || now.inputs != before.inputs))
            disturbance = tr("The desktop's volume of \"{}\" was changed during the take. Measure again.",
                             stream.device);
        if (!disturbance.empty())
            logLine("PipeWire", disturbance);
        return !disturbance.empty();
    }

    std::unique_ptr<AudioDevice> device;
    StreamFacts stream;
    std::vector<std::size_t> outputs;
    Hertz rate;

    std::mutex mutex;
    DesktopRoute route;
    bool measuring = false;
    std::string disturbance;

    // Used on the thread alone.
    PipeWireGraph graph;
    QByteArray unparsed;
    QProcess* dump = nullptr;
    DeviceThread thread;
};

} // namespace

std::unique_ptr<AudioDevice> watchedOnPipeWire(std::unique_ptr<AudioDevice> device,
                                               const DeviceRequest& request) {
    return std::make_unique<PipeWireDevice>(std::move(device), request);
}

} // namespace ambilab::lab
