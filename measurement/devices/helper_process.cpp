#include "measurement/devices/helper_process.hpp"

#include "measurement/core/log.hpp"
#include "measurement/core/programs.hpp"
#include "measurement/devices/device_thread.hpp"
#include "measurement/devices/helper_messages.hpp"

#include <QCoreApplication>
#include <QProcess>
#include <atomic>
#include <chrono>
#include <condition_variable>
#include <deque>
#include <future>
#include <mutex>
#include <utility>

namespace ambilab::lab {
namespace {

using Clock = std::chrono::steady_clock;

/// Three blocks of the largest buffer.
constexpr std::chrono::milliseconds stallTime(1400);
/// PortAudio tries every device in turn, and waits for those that are busy.
constexpr std::chrono::seconds startingTime(20);
/// A helper that is killed within JACK's library can leave a lock in shared memory, on which every JACK
/// program of this user then hangs. So one whose answer is no longer wanted gets this long to finish.
constexpr Seconds graceWhenCancelled{4};
constexpr Seconds helperPoll = milliseconds(10);
/// Ten seconds' worth. Only a client that does not care lets them pile up.
constexpr std::size_t mostUnreadNews = 250;

/// The helpers that are being closed.
class ClosingHelpers {
public:
    /// Destroys it in the background.
    template <class Helper>
    static void add(std::unique_ptr<Helper> helper) {
        const std::scoped_lock lock(mutex);
        if (!std::exchange(awaitedAtExit, true))
            qAddPostRoutine([] {
                const std::scoped_lock last(mutex);
                all.clear();
                awaitedAtExit = false;
            });
        all.push_back(
            std::async(std::launch::async, [leaving = std::move(helper)]() mutable { leaving.reset(); }));
    }

    static bool haveEnded() {
        const std::scoped_lock lock(mutex);
        std::erase_if(all, [](const std::future<void>& leaving) {
            return leaving.wait_for(std::chrono::seconds(0)) == std::future_status::ready;
        });
        return all.empty();
    }

private:
    static inline std::mutex mutex;
    static inline std::vector<std::future<void>> all;
    static inline bool awaitedAtExit = false;
};

} // namespace

/// The process, and what it has said.
class HelperProcess::Link {
public:
    explicit Link(const QStringList& arguments) {
        thread.run([&] {
            process = new QProcess(thread.context());
            QObject::connect(process, &QProcess::readyReadStandardOutput, process, [this] { receive(); });
            QObject::connect(process, &QProcess::readyReadStandardError, process, [this] {
                logLine("helper", process->readAllStandardError().trimmed().toStdString());
            });
            QObject::connect(
                process, &QProcess::finished, process, [this](int code, QProcess::ExitStatus status) {
                    if (code != 0 || status != QProcess::NormalExit)
                        logLine("helper", fmt::format("ended by signal or with status {}", code));
                    const std::scoped_lock lock(mutex);
                    ended = true;
                    replied.notify_all();
                });
            const Path program = siblingProgram("ambilab-audio");
            process->start(QString::fromStdU16String(program.u16string()), arguments);
            if (!process->waitForStarted())
                throw InputError("{}: This part of ambilab cannot be started: {}.", program.string(),
                                 process->errorString().toStdString());
        });
    }

    ~Link() {
        thread.run([this] {
            process->closeWriteChannel();
            if (!process->waitForFinished(closingMilliseconds)) {
                process->kill();
                process->waitForFinished(1000);
            }
            delete process;
        });
    }
    Link(const Link&) = delete;
    Link& operator=(const Link&) = delete;

    mutable std::mutex mutex;
    std::condition_variable replied;
    std::optional<QByteArray> reply;
    std::deque<QByteArray> news;
    Clock::time_point lastLife;
    std::size_t callbacks = 0;
    bool ended = false;
    std::atomic<int> closingMilliseconds{static_cast<int>(stallTime.count())};
    QProcess* process = nullptr;
    DeviceThread thread;

private:
    void receive() {
        for (qint64 size = 0; process->peek(reinterpret_cast<char*>(&size), sizeof size) == sizeof size;) {
            if (process->bytesAvailable() < size + qint64{sizeof size}) {
                // A long take is on its way, and no news can overtake it.
                const std::scoped_lock lock(mutex);
                lastLife = Clock::now();
                return;
            }
            process->skip(sizeof size);
            note(process->read(size));
        }
    }

    void note(const QByteArray& message) {
        const std::scoped_lock lock(mutex);
        QDataStream stream(message);
        if (unpackValue<HelperReply>(stream) != HelperReply::news) {
            reply = message;
            lastLife = Clock::now();
            replied.notify_all();
            return;
        }
        if (const auto now = unpackValue<std::size_t>(stream); std::exchange(callbacks, now) != now)
            lastLife = Clock::now();
        news.push_back(stream.device()->readAll());
        if (news.size() > mostUnreadNews)
            news.pop_front();
    }
};

HelperProcess::HelperProcess(const std::vector<std::string>& arguments, Progress& progress) {
    while (!ClosingHelpers::haveEnded())
        progress.wait(helperPoll);
    QStringList words;
    for (const std::string& argument : arguments)
        words << QString::fromStdString(argument);
    link = std::make_unique<Link>(words);
}

HelperProcess::~HelperProcess() {
    if (link)
        ClosingHelpers::add(std::move(link));
}

void HelperProcess::send(const QByteArray& request) {
    link->thread.run([&] {
        if (link->process->state() == QProcess::Running)
            link->process->write(request);
    });
}

void HelperProcess::kill() {
    link->thread.run([this] { link->process->kill(); });
}

void HelperProcess::allowForClosing(Seconds time) {
    link->closingMilliseconds = qRound(time.value * 1000);
}

QByteArray HelperProcess::ask(const QByteArray& request, const std::function<void()>& meanwhile) {
    std::unique_lock lock(link->mutex);
    link->reply.reset();
    lock.unlock();
    send(request);
    lock.lock();
    while (!link->replied.wait_for(lock, std::chrono::duration<double>(helperPoll.value),
                                   [this] { return link->reply || link->ended; })) {
        lock.unlock();
        meanwhile();
        lock.lock();
    }
    if (!link->reply) {
        lock.unlock();
        // The caller may know which device took the process with it.
        meanwhile();
        throw InputError("ambilab's audio process has ended unexpectedly. Try again: that starts a new one. "
                         "If it happens again, save a support file from the Help menu.");
    }
    const QByteArray reply = *std::exchange(link->reply, std::nullopt);
    lock.unlock();
    QDataStream stream(reply);
    const auto kind = unpackValue<HelperReply>(stream);
    if (kind == HelperReply::silenced)
        throw Cancelled{};
    if (kind == HelperReply::refused) {
        const auto reason = unpackValue<std::string>(stream);
        logLine("refused", reason);
        throw InputError("{}", reason);
    }
    return reply.mid(sizeof kind);
}

QByteArray HelperProcess::askDriver(const QByteArray& request, Progress& progress) {
    static std::mutex drivers;
    std::unique_lock alone(drivers, std::defer_lock);
    while (!alone.try_lock())
        progress.wait(helperPoll);
    while (!ClosingHelpers::haveEnded())
        progress.wait(helperPoll);
    const auto start = Clock::now();
    try {
        return ask(request, [&] {
            progress.report(0);
            if (Clock::now() - start < startingTime)
                return;
            logLine("helper", "no answer from the driver");
            throw InputError(
                "The audio system does not answer. Restart its server, or plug the interface in again.");
        });
    } catch (const Cancelled&) {
        allowForClosing(graceWhenCancelled);
        ClosingHelpers::add(std::move(link));
        throw;
    } catch (...) {
        // One that has refused is out of the driver, and ends by itself.
        if (Clock::now() - start >= startingTime)
            kill();
        throw;
    }
}

std::vector<QByteArray> HelperProcess::takeNews() {
    const std::scoped_lock lock(link->mutex);
    const std::deque<QByteArray> taken = std::exchange(link->news, {});
    return {taken.begin(), taken.end()};
}

std::string HelperProcess::failure(const std::string& device) const {
    const std::scoped_lock lock(link->mutex);
    // A driver that loses its device or its server either stands still or crashes, so both say what to check.
    if (link->ended)
        return tr("\"{}\" has stopped delivering sound, and ambilab's audio process has ended unexpectedly. "
                  "Check the device's cable, power and driver, and try again. If it happens again, save a "
                  "support file from the Help menu.",
                  device);
    if (Clock::now() - link->lastLife > stallTime)
        return tr(
            "\"{}\" has stopped delivering sound. Check its cable, its power and its driver, and try again.",
            device);
    return {};
}

} // namespace ambilab::lab
