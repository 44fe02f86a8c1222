#include "measurement/devices/device_thread.hpp"

namespace ambilab::lab {

DeviceThread::DeviceThread() : thread(std::make_unique<QThread>()), owner(new QObject) {
    owner->moveToThread(thread.get());
    QObject::connect(thread.get(), &QThread::finished, owner, &QObject::deleteLater);
    thread->start();
}

DeviceThread::~DeviceThread() {
    thread->quit();
    thread->wait();
}

void DeviceThread::run(const std::function<void()>& work) const {
    std::exception_ptr failure;
    QMetaObject::invokeMethod(
        owner,
        [&] {
            try {
                work();
            } catch (...) {
                failure = std::current_exception();
            }
        },
        Qt::BlockingQueuedConnection);
    if (failure)
        std::rethrow_exception(failure);
}

} // namespace ambilab::lab
