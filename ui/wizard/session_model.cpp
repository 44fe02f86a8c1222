#include "ui/wizard/session_model.hpp"

#include "measurement/core/log.hpp"
#include "measurement/procedure/session_checks.hpp"
#include "measurement/takes/take_checks.hpp"
#include "ui/common/preferences.hpp"
#include "ui/common/text.hpp"

#include <QScopeGuard>
#include <utility>

namespace ambilab::ui {

SessionModel::SessionModel(lab::Session fresh, const JobPages& ofJob)
    : jobPages(ofJob), draft(std::move(fresh)), analysed(true) {}

SessionModel::SessionModel(lab::SessionFolder opened, const JobPages& ofJob)
    : jobPages(ofJob), stored(std::move(opened)) {
    preferences::addRecentSession(stored->path());
    analyse();
}

QString SessionModel::name() const {
    return stored ? qtPath(stored->path().filename()) : tr("New session");
}

void SessionModel::analyse() {
    analysed = false;
    analysis.start(
        [place = stored->path(), snapshot = session(), known = takeAnalyses](Progress& progress) {
            lab::Analyses all = lab::analyseSession(place, snapshot, progress, known);
            lab::Findings found = lab::checkSession(snapshot, all);
            if (const std::size_t last = snapshot.takes.size(); all.contains(last) && !known.contains(last))
                lab::logTake(snapshot.takes.back(), *all.at(last), found);
            return std::pair(std::move(all), std::move(found));
        },
        [this](std::pair<lab::Analyses, lab::Findings> result) {
            std::tie(takeAnalyses, sessionFindings) = std::move(result);
            analysed = true;
            emit analysisDone();
        });
}

void SessionModel::create(const lab::Path& place, const lab::Session& session) {
    stored = lab::SessionFolder::create(place, session);
    preferences::addRecentSession(stored->path());
    emit changed();
}

void SessionModel::save(lab::Session changedSession) {
    requireNotStoring();
    stored->save(std::move(changedSession));
    // The virtual lab has to rebuild what the session describes.
    if (device() && device()->isSimulated())
        audio.open(session());
    analyse();
    emit changed();
}

void SessionModel::saveSettings(lab::Session changedSession) {
    requireNotStoring();
    stored->save(std::move(changedSession));
    emit changed();
}

void SessionModel::rename(const std::string& newName, lab::Session changedSession) {
    requireNotStoring();
    stored->rename(newName, std::move(changedSession));
    analyse();
    emit changed();
}

void SessionModel::requireNotStoring() const {
    if (isStoring())
        throw InputError("A take is being stored. Try again in a moment.");
}

void SessionModel::store(const std::shared_ptr<const lab::RecordedTake>& recorded,
                         std::function<void(const QString&)> done) {
    requireNotStoring();
    afterStoring = std::move(done);
    storing = std::async(std::launch::async, [this, recorded] {
        const auto ring = qScopeGuard(
            [this] { QMetaObject::invokeMethod(this, &SessionModel::finishStoring, Qt::QueuedConnection); });
        return stored->writeWithTakes({lab::storeAudioOf(*stored, *recorded)});
    });
}

void SessionModel::finishStoring() {
    QString failure;
    try {
        stored->adopt(storing.get());
        analyse();
        emit changed();
    } catch (const std::exception& error) {
        failure = QString::fromUtf8(error.what());
        lab::logLine("not stored", error.what());
    }
    std::exchange(afterStoring, {})(failure);
}

void SessionModel::withDevice(const std::function<void()>& then) {
    if (device() && device()->isSimulated())
        then();
    else
        audio.open(session(), then);
}

} // namespace ambilab::ui
