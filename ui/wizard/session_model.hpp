#pragma once

#include "measurement/procedure/runner.hpp"
#include "measurement/procedure/session_checks.hpp"
#include "measurement/takes/take_analysis.hpp"
#include "ui/common/background_task.hpp"
#include "ui/rig/device_link.hpp"
#include "ui/wizard/job_pages.hpp"

#include <atomic>

namespace ambilab::ui {

/// The window's side of a session's runner: what the wizard's pages share, and the threads that they need.
class SessionModel : public QObject {
    Q_OBJECT

public:
    /// A new session, which has no folder until create().
    SessionModel(lab::Session fresh, const JobPages& ofJob);
    SessionModel(lab::SessionFolder opened, const JobPages& ofJob);

    [[nodiscard]] const JobPages& pages() const { return jobPages; }

    [[nodiscard]] const lab::Session& session() const { return shown.session; }
    /// Null until create(). Its own session() must not be read while a step is measured.
    [[nodiscard]] const lab::SessionFolder* folder() const { return runner ? &runner->folder() : nullptr; }
    [[nodiscard]] QString name() const;

    /// Whether analyses() and findings() are those of the session as it is now.
    [[nodiscard]] bool isAnalysed() const { return analysed; }
    [[nodiscard]] const lab::Analyses& analyses() const { return shown.analyses; }
    [[nodiscard]] const lab::Findings& findings() const { return shown.findings; }
    /// A copy for work on another thread.
    [[nodiscard]] lab::CheckedSession checked() const { return shown; }
    BackgroundTask& analysisTask() { return analysis; }
    void analyse();

    // These throw InputError, and then change nothing.
    void create(const lab::Path& place, const lab::Session& session);
    void save(lab::Session changed);
    /// For a change that no check depends on, such as a result's settings.
    void saveSettings(lab::Session changed);
    void rename(const std::string& newName, lab::Session changed);

    /// Runs a step on the open device, after a wait. It ends in measured().
    void measure(const lab::Step& step, Seconds wait = {});
    [[nodiscard]] const BackgroundTask& measuringTask() const { return measuring; }
    [[nodiscard]] bool isMeasuring() const { return measuring.isRunning(); }
    void stopMeasuring() { measuring.cancel(); }
    /// Ends a turn after its present take.
    void pause() { pausing = true; }
    [[nodiscard]] bool isPausing() const { return pausing; }
    [[nodiscard]] bool hasUnstoredTake() const {
        return !isMeasuring() && runner && runner->hasUnstoredTake();
    }
    void storeTakeAgain();

    DeviceLink& link() { return audio; }
    /// Null while no interface is open.
    [[nodiscard]] const std::shared_ptr<lab::AudioDevice>& device() const { return audio.device(); }
    /// Calls `then` once the session's interface is open; see DeviceLink::open().
    void withDevice(const std::function<void()>& then);

    /// The turntable stays connected through pauses, so that it keeps its zero.
    [[nodiscard]] bool hasTurntable() const { return !isMeasuring() && runner && runner->hasTurntable(); }
    void releaseTurntable();

signals:
    void changed();
    void analysisDone();
    void takeBegun(const ambilab::lab::Step& step, bool isRepeat);
    /// `failure` is empty unless the run has failed.
    void measured(bool hasStored, const QString& failure);

private:
    /// Throws InputError while the runner's thread has it.
    lab::Runner& idleRunner();
    void showSaved();
    void run(const std::function<void(Progress&)>& work);
    void finishRun(const QString& failure);

    const JobPages& jobPages;
    lab::CheckedSession shown;
    std::unique_ptr<lab::Runner> runner;
    bool analysed = false;
    DeviceLink audio;
    std::size_t takesBeforeRun = 0;
    QString deviceFault; ///< That has ended the run.
    std::atomic<bool> pausing = false;
    BackgroundTask analysis;
    BackgroundTask measuring; ///< It uses the members above, and waits when it is destroyed.
};

} // namespace ambilab::ui
