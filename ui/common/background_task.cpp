#include "ui/common/background_task.hpp"

#include "dsp/core/cancellation.hpp"
#include "measurement/core/output_run.hpp"

#include <cfenv>
#include <functional>
#include <utility>

namespace ambilab::ui {

BackgroundTask::BackgroundTask(QObject* parent) : QObject(parent) {
    pool.setMaxThreadCount(1);
}

BackgroundTask::~BackgroundTask() {
    cancel();
    pool.waitForDone();
}

void BackgroundTask::cancel() {
    if (current)
        current->cancel();
}

void BackgroundTask::run(const std::function<std::function<void()>(Progress&)>& work) {
    cancel();
    current = std::make_shared<Progress>();
    emit runningChanged(true);
    pool.start([this, work, progress = current, name = command] {
        // On Windows, Qt's threads start with less x87 precision than the others, and pow() would differ in
        // its last bit.
        std::fesetenv(FE_DFL_ENV);
        std::function<void()> deliver;
        try {
            const CancellationScope scope(*progress);
            progress->report(0);
            lab::OutputRun outputs(name);
            deliver = work(*progress);
            outputs.keep();
        } catch (const Cancelled&) {
            deliver = [this] { emit cancelled(); };
        } catch (const std::exception& error) {
            deliver = [this, message = QString::fromUtf8(error.what())] { emit failed(message); };
        }
        QMetaObject::invokeMethod(this, [this, progress, deliver] {
            if (progress != current)
                return;
            current.reset();
            emit runningChanged(false);
            try {
                deliver();
            } catch (const std::exception& error) {
                emit failed(QString::fromUtf8(error.what()));
            }
        });
    });
}

void BackgroundTask::abandon() {
    cancel();
    if (std::exchange(current, nullptr))
        emit runningChanged(false);
}

} // namespace ambilab::ui
