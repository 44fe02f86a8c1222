#pragma once

#include <QWidget>

namespace ambilab::ui {

class BackgroundTask;

/// A progress bar with Cancel, which appears once a task has run long enough to be noticed.
QWidget* taskProgress(BackgroundTask& task);

} // namespace ambilab::ui
