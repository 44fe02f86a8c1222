#pragma once

#include <QThread>
#include <functional>
#include <future>
#include <memory>
#include <mutex>
#include <vector>

class QObject;
class QTimer;

namespace ambilab::lab {

/// A thread with an event loop, on which a device's sockets, ports and processes live from start to end.
class DeviceThread {
public:
    DeviceThread();
    /// Deletes all children of context(), on that thread.
    ~DeviceThread();
    DeviceThread(const DeviceThread&) = delete;
    DeviceThread& operator=(const DeviceThread&) = delete;

    /// The parent for objects that are made within run().
    [[nodiscard]] QObject* context() const { return owner; }

    /// Runs `work` on the thread and waits for it. What it throws is thrown here.
    void run(const std::function<void()>& work) const;

private:
    void runWaitingWork();

    std::unique_ptr<QThread> thread;
    QObject* owner;
    QTimer* bell; ///< Wakes the thread.
    mutable std::mutex mutex;
    mutable std::vector<std::packaged_task<void()>> waiting;
};

} // namespace ambilab::lab
