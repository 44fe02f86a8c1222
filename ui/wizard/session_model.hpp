#pragma once

#include "measurement/devices/turntable.hpp"
#include "measurement/procedure/measuring.hpp"
#include "measurement/procedure/session_checks.hpp"
#include "measurement/takes/take_analysis.hpp"
#include "ui/common/background_task.hpp"
#include "ui/rig/device_link.hpp"
#include "ui/wizard/job_pages.hpp"

#include <future>

namespace ambilab::ui {

/// The session that the wizard's pages share, with its analyses, its findings and its open device.
class SessionModel : public QObject {
    Q_OBJECT

public:
    /// A new session, which has no folder until create().
    SessionModel(lab::Session fresh, const JobPages& ofJob);
    SessionModel(lab::SessionFolder opened, const JobPages& ofJob);

    [[nodiscard]] const JobPages& pages() const { return jobPages; }

    [[nodiscard]] const lab::Session& session() const { return stored ? stored->session() : draft; }
    /// Null until create().
    [[nodiscard]] const lab::SessionFolder* folder() const { return stored ? &*stored : nullptr; }
    [[nodiscard]] QString name() const;

    /// Whether analyses() and findings() are those of the session as it is now.
    [[nodiscard]] bool isAnalysed() const { return analysed; }
    [[nodiscard]] const lab::Analyses& analyses() const { return takeAnalyses; }
    [[nodiscard]] const lab::Findings& findings() const { return sessionFindings; }
    /// A copy for work on another thread.
    [[nodiscard]] lab::CheckedSession checked() const {
        return {stored->path(), session(), takeAnalyses, sessionFindings};
    }
    BackgroundTask& analysisTask() { return analysis; }
    void analyse();

    // These throw InputError, and then change nothing.
    void create(const lab::Path& place, const lab::Session& session);
    void save(lab::Session changed);
    /// For a change that no check depends on, such as a result's settings.
    void saveSettings(lab::Session changed);
    void rename(const std::string& newName, lab::Session changed);

    /// Writes a take on another thread. `done` then gets the message if that failed, and else an empty one.
    void store(const std::shared_ptr<const lab::RecordedTake>& recorded,
               std::function<void(const QString&)> done);
    [[nodiscard]] bool isStoring() const { return storing.valid(); }

    DeviceLink& link() { return audio; }
    /// Null while no interface is open.
    [[nodiscard]] const std::shared_ptr<lab::AudioDevice>& device() const { return audio.device(); }
    /// Calls `then` once the session's interface is open; see DeviceLink::open().
    void withDevice(const std::function<void()>& then);

    /// The turntable stays connected through pauses, so that it keeps its zero. Null until a turn has begun.
    [[nodiscard]] const std::shared_ptr<lab::Turntable>& turntable() const { return table; }
    void keepTurntable(std::shared_ptr<lab::Turntable> connected) { table = std::move(connected); }
    void releaseTurntable() { table.reset(); }

signals:
    void changed();
    void analysisDone();

private:
    /// A session that was copied before the take was in it would undo the take.
    void requireNotStoring() const;
    void finishStoring();

    const JobPages& jobPages;
    lab::Session draft;
    std::optional<lab::SessionFolder> stored;
    lab::Analyses takeAnalyses;
    lab::Findings sessionFindings;
    bool analysed = false;
    DeviceLink audio;
    std::function<void(const QString&)> afterStoring;
    std::future<lab::Session> storing; ///< It uses `stored`, and waits when it is destroyed.
    std::shared_ptr<lab::Turntable> table;
    BackgroundTask analysis;
};

} // namespace ambilab::ui
