#include "ui/calibration/unit_starter.hpp"

#include "measurement/calibration/batch.hpp"
#include "measurement/calibration/production/next_unit.hpp"
#include "measurement/register/register.hpp"
#include "measurement/session/lab_profile.hpp"
#include "ui/common/banner.hpp"
#include "ui/common/text.hpp"

#include <optional>

namespace ambilab::ui {

UnitStarter::UnitStarter(Banner* banner, QObject* parent) : QObject(parent), messages(banner) {
    connect(&task, &BackgroundTask::failed, this,
            [this](const QString& message) { messages->say(Tone::error, message); });
}

void UnitStarter::query(const std::string& serial, const std::function<void()>& proceed) {
    // A scanner may send its code twice.
    if (task.isRunning())
        return;
    task.start(
        [serial](Progress& progress) {
            return lab::doubtAboutSerial(serial, lab::labFolder(lab::readLabProfile()), progress);
        },
        [this, proceed](const std::optional<std::string>& doubt) {
            if (!doubt)
                return proceed();
            messages->say(Tone::warning, qt(*doubt) + tr(" Correct it, or use it anyway."));
            messages->addAction(tr("Use it anyway"), proceed);
        });
}

void UnitStarter::startAfter(const std::function<lab::CheckedSession(Progress&)>& previous,
                             const std::string& serial) {
    query(serial, [this, previous, serial] {
        if (task.isRunning())
            return;
        task.start(
            [previous, serial](Progress& progress) {
                const lab::CheckedSession last = previous(progress);
                lab::Path place = lab::placeForUnit(last.folder.parent_path(), serial);
                lab::createNextCalibration(last, serial, place);
                return place;
            },
            [this](const lab::Path& place) { emit started(place); });
    });
}

} // namespace ambilab::ui
