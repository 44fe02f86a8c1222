#include "measurement/devices/device_thread.hpp"

#include <QTimer>

namespace ambilab::lab {

// Work is handed over under a lock of our own, not inside a queued call, so that the thread sanitizer can
// follow it.
DeviceThread::DeviceThread()
    : thread(std::make_unique<QThread>()), owner(new QObject), bell(new QTimer(owner)) {
    bell->setSingleShot(true);
    QObject::connect(bell, &QTimer::timeout, owner, [this] { runWaitingWork(); });
    owner->moveToThread(thread.get());
    QObject::connect(thread.get(), &QThread::finished, owner, &QObject::deleteLater);
    thread->start();
}

DeviceThread::~DeviceThread() {
    thread->quit();
    thread->wait();
}

void DeviceThread::run(const std::function<void()>& work) const {
    std::unique_lock lock(mutex);
    std::future<void> done = waiting.emplace_back(std::cref(work)).get_future();
    lock.unlock();
    QMetaObject::invokeMethod(bell, "start", Qt::QueuedConnection);
    done.get();
}

void DeviceThread::runWaitingWork() {
    std::vector<std::packaged_task<void()>> tasks;
    {
        const std::scoped_lock lock(mutex);
        tasks.swap(waiting);
    }
    for (std::packaged_task<void()>& task : tasks)
        task();
}

} // namespace ambilab::lab
