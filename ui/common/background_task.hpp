#pragma once

#include "dsp/core/progress.hpp"

#include <QObject>
#include <QThreadPool>
#include <functional>
#include <memory>
#include <string>

namespace ambilab::ui {

/// Runs work off the GUI thread, one piece at a time. Starting new work cancels the old and drops its result.
class BackgroundTask : public QObject {
    Q_OBJECT

public:
    explicit BackgroundTask(QObject* parent = nullptr);
    ~BackgroundTask() override;

    /// `work(Progress&)` must own all that it uses. `done(result)` then runs on the GUI thread.
    template <class Work, class Done>
    void start(Work work, Done done) {
        run([work = std::move(work), done = std::move(done)](Progress& progress) -> std::function<void()> {
            auto result = std::make_shared<decltype(work(progress))>(work(progress));
            return [done, result] { done(std::move(*result)); };
        });
    }

    /// Each piece of work is an OutputRun of this command: what it writes is taken back if it fails.
    void nameCommand(std::string name) { command = std::move(name); }

    void cancel();
    /// Cancels, and drops the result even if the work is past cancelling.
    void abandon();
    [[nodiscard]] bool isRunning() const { return current != nullptr; }
    [[nodiscard]] double fraction() const { return current ? current->fraction() : 0; }

signals:
    void runningChanged(bool running);
    void failed(const QString& message);
    void cancelled();

private:
    void run(const std::function<std::function<void()>(Progress&)>& work);

    std::string command = "window";
    QThreadPool pool;
    std::shared_ptr<Progress> current;
};

} // namespace ambilab::ui
