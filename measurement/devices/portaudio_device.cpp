#include "measurement/devices/portaudio_device.hpp"

#include "measurement/core/programs.hpp"
#include "measurement/devices/audio_protocol.hpp"
#include "measurement/devices/device_thread.hpp"

#include <QByteArray>
#include <QDataStream>
#include <QObject>
#include <QProcess>
#include <QString>
#include <algorithm>
#include <chrono>
#include <condition_variable>
#include <mutex>
#include <utility>

namespace ambilab::lab {

namespace {

using Clock = std::chrono::steady_clock;

constexpr std::chrono::milliseconds stallTime(1400);
constexpr std::chrono::seconds startingTime(20);

/// ambilab-audio, and what it has said.
class AudioProcess {
public:
    AudioProcess() {
        thread.run([this] {
            process = new QProcess(thread.context());
            process->setStandardErrorFile(QProcess::nullDevice());
            QObject::connect(process, &QProcess::readyReadStandardOutput, process, [this] { receive(); });
            const Path program = siblingProgram("ambilab-audio");
            process->start(QString::fromStdU16String(program.u16string()), {});
            if (!process->waitForStarted())
                throw InputError("{}: This part of ambilab cannot be started: {}.", program.string(),
                                 process->errorString().toStdString());
        });
    }

    ~AudioProcess() {
        thread.run([this] {
            process->closeWriteChannel();
            if (!process->waitForFinished(1500)) {
                process->kill();
                process->waitForFinished(1000);
            }
            delete process;
        });
    }
    AudioProcess(const AudioProcess&) = delete;
    AudioProcess& operator=(const AudioProcess&) = delete;

    void send(const QByteArray& message) {
        thread.run([&] { process->write(message); });
    }

    /// Sends a request, and returns the values of its reply. Meanwhile `watch` is called, with the take's
    /// fraction and how long the stream has stood still; it throws to give up.
    QByteArray ask(const QByteArray& request, const std::function<void(double, Clock::duration)>& watch) {
        std::unique_lock lock(mutex);
        reply.reset();
        fraction = 0;
        lock.unlock();
        send(request);
        lock.lock();
        lastLife = Clock::now();
        while (!replied.wait_for(lock, std::chrono::milliseconds(10), [this] { return reply.has_value(); })) {
            const auto [done, still] = std::pair(fraction, Clock::now() - lastLife);
            lock.unlock();
            watch(done, still);
            lock.lock();
        }
        QDataStream stream(*reply);
        const auto kind = unpackValue<AudioMessage>(stream);
        if (kind == AudioMessage::refused)
            throw InputError("{}", unpackValue<std::string>(stream));
        if (kind == AudioMessage::silenced)
            throw Cancelled{};
        return reply->mid(sizeof kind);
    }

    QByteArray askPatiently(const QByteArray& request) {
        return ask(request, [](double, Clock::duration still) {
            if (still > startingTime)
                throw InputError(
                    "The audio system does not answer. Restart its server, or plug the interface in again.");
        });
    }

    std::vector<double> takePeaks(std::size_t count) {
        const std::scoped_lock lock(mutex);
        peaks.resize(count);
        return std::exchange(peaks, {});
    }

private:
    void receive() {
        // A long take is on its way, and no status can overtake it.
        if (const std::scoped_lock lock(mutex); process->bytesAvailable() > 4096)
            lastLife = Clock::now();
        for (qint64 size = 0; process->peek(reinterpret_cast<char*>(&size), sizeof size) == sizeof size &&
                              process->bytesAvailable() >= size + qint64{sizeof size};) {
            process->skip(sizeof size);
            note(process->read(size));
        }
    }

    void note(const QByteArray& message) {
        const std::scoped_lock lock(mutex);
        QDataStream stream(message);
        if (unpackValue<AudioMessage>(stream) != AudioMessage::status) {
            reply = message;
            replied.notify_all();
            return;
        }
        if (const auto now = unpackValue<std::size_t>(stream); std::exchange(callbacks, now) != now)
            lastLife = Clock::now();
        fraction = unpackValue<double>(stream);
        const auto latest = unpackValue<std::vector<double>>(stream);
        peaks.resize(latest.size());
        std::ranges::transform(peaks, latest, peaks.begin(), std::ranges::max);
    }

    std::mutex mutex;
    std::condition_variable replied;
    std::optional<QByteArray> reply;
    std::size_t callbacks = 0;
    Clock::time_point lastLife;
    double fraction = 0;
    std::vector<double> peaks;
    QProcess* process = nullptr;
    DeviceThread thread;
};

class PortAudioDevice final : public AudioDevice {
public:
    explicit PortAudioDevice(DeviceRequest opened) : request(std::move(opened)) {
        process.askPatiently(packMessage(AudioMessage::open, request));
    }

    Capture playAndRecord(const dsp::Signal& stimulus, std::size_t frames, Progress& progress) override {
        progress.report(0);
        QDataStream reply(process.ask(
            packMessage(AudioMessage::record, stimulus, frames), [&](double fraction, Clock::duration still) {
                if (still > stallTime) {
                    silence();
                    throw InputError("\"{}\" has stopped delivering sound. Check its cable, its power and "
                                     "its driver, and measure again.",
                                     request.device);
                }
                try {
                    progress.report(fraction);
                } catch (const Cancelled&) {
                    silence();
                }
            }));
        return {unpackValue<dsp::Signal>(reply), unpackValue<std::size_t>(reply)};
    }

    void silence() override { process.send(packMessage(AudioMessage::silence)); }
    std::vector<double> takePeaks() override { return process.takePeaks(request.inputs.size()); }

private:
    DeviceRequest request;
    AudioProcess process;
};

} // namespace

std::vector<DeviceInfo> listPortAudioDevices() {
    QDataStream reply(AudioProcess().askPatiently(packMessage(AudioMessage::list)));
    return unpackValue<std::vector<DeviceInfo>>(reply);
}

std::unique_ptr<AudioDevice> openPortAudio(const DeviceRequest& request) {
    return std::make_unique<PortAudioDevice>(request);
}

} // namespace ambilab::lab
