#include "ui/common/task_progress.hpp"

#include "ui/common/background_task.hpp"
#include "ui/common/controls.hpp"

#include <QProgressBar>
#include <QTimer>

namespace ambilab::ui {

QWidget* taskProgress(BackgroundTask& task) {
    auto* widget = new QWidget;
    auto* bar = new QProgressBar;
    bar->setAccessibleName(QObject::tr("Progress"));
    widget->setLayout(row({bar, button(QObject::tr("Cancel"), &task, [&task] { task.cancel(); })}));
    widget->hide();
    auto* timer = new QTimer(widget);
    QObject::connect(timer, &QTimer::timeout, &task, [widget, bar, timer, &task] {
        bar->setValue(qRound(100 * task.fraction()));
        widget->show();
        timer->setInterval(100);
    });
    QObject::connect(&task, &BackgroundTask::runningChanged, widget, [widget, timer](bool running) {
        if (running) {
            timer->start(350);
        } else {
            timer->stop();
            widget->hide();
        }
    });
    return widget;
}

} // namespace ambilab::ui
