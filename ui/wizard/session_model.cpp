#include "ui/wizard/session_model.hpp"

#include "measurement/core/log.hpp"
#include "measurement/procedure/session_checks.hpp"
#include "ui/common/preferences.hpp"
#include "ui/common/text.hpp"

#include <utility>

namespace ambilab::ui {

SessionModel::SessionModel(lab::Session fresh, const JobPages& ofJob)
    : jobPages(ofJob), shown{.session = std::move(fresh)}, analysed(true) {
    connect(&measuring, &BackgroundTask::failed, this, &SessionModel::finishRun);
    connect(&measuring, &BackgroundTask::cancelled, this, [this] { finishRun({}); });
    connect(&audio, &DeviceLink::failed, this, [this](const QString& message) {
        deviceFault = message;
        stopMeasuring();
    });
}

SessionModel::SessionModel(lab::SessionFolder opened, const JobPages& ofJob)
    : SessionModel(opened.session(), ofJob) {
    shown.folder = opened.path();
    runner = std::make_unique<lab::Runner>(std::move(opened));
    preferences::addRecentSession(shown.folder);
    analyse();
}

QString SessionModel::name() const {
    return runner ? qtPath(shown.folder.filename()) : tr("New session");
}

void SessionModel::analyse() {
    analysed = false;
    analysis.start([state = shown](Progress& progress) { return lab::Runner::checked(state, progress); },
                   [this](lab::CheckedSession result) {
                       shown.analyses = std::move(result.analyses);
                       shown.findings = std::move(result.findings);
                       analysed = true;
                       emit analysisDone();
                   });
}

lab::Runner& SessionModel::idleRunner() {
    if (isMeasuring())
        throw InputError("A take is being measured. Try again in a moment.");
    return *runner;
}

void SessionModel::showSaved() {
    shown.folder = runner->folder().path();
    shown.session = runner->session();
}

void SessionModel::create(const lab::Path& place, const lab::Session& session) {
    runner = std::make_unique<lab::Runner>(lab::SessionFolder::create(place, session));
    showSaved();
    preferences::addRecentSession(shown.folder);
    emit changed();
}

void SessionModel::save(lab::Session changedSession) {
    idleRunner().folder().save(std::move(changedSession));
    showSaved();
    // The virtual lab has to rebuild what the session describes.
    if (device() && device()->isSimulated())
        audio.open(session());
    analyse();
    emit changed();
}

void SessionModel::saveSettings(lab::Session changedSession) {
    idleRunner().folder().save(std::move(changedSession));
    showSaved();
    emit changed();
}

void SessionModel::rename(const std::string& newName, lab::Session changedSession) {
    idleRunner().folder().rename(newName, std::move(changedSession));
    showSaved();
    analyse();
    emit changed();
}

void SessionModel::measure(const lab::Step& step, Seconds wait) {
    idleRunner().adopt(shown);
    lab::RunObserver observer{.beforeTake = [this](const lab::Step& part, bool isRepeat) {
        if (pausing)
            return false;
        QMetaObject::invokeMethod(this, [this, part, isRepeat] { emit takeBegun(part, isRepeat); });
        return true;
    }};
    if (step.kind == lab::StepKind::turn)
        observer.afterTake = [this](const lab::Take&, const lab::Findings&) {
            QMetaObject::invokeMethod(this, [this, state = runner->state()] {
                shown.session = state.session;
                shown.analyses = state.analyses;
                analyse();
                emit changed();
            });
        };
    run([this, step, wait, observer, opened = device()](Progress& progress) {
        if (step.kind == lab::StepKind::turn)
            runner->connectTurntable(step, progress);
        progress.wait(wait);
        runner->measure(*opened, step, progress, observer);
    });
}

void SessionModel::storeTakeAgain() {
    if (hasUnstoredTake())
        run([this](Progress&) { runner->storeTakeAgain(); });
}

void SessionModel::run(const std::function<void(Progress&)>& work) {
    takesBeforeRun = session().takes.size();
    deviceFault.clear();
    pausing = false;
    measuring.start(
        [work](Progress& progress) {
            work(progress);
            return true;
        },
        [this](bool) { finishRun({}); });
}

void SessionModel::finishRun(const QString& failure) {
    if (hasUnstoredTake())
        lab::logLine("not stored", failure.toStdString());
    showSaved();
    const bool hasStored = session().takes.size() > takesBeforeRun;
    if (hasStored) {
        shown.analyses = runner->state().analyses;
        analyse();
    }
    emit changed();
    // The device's loss is the news, and not that the take was stopped for it.
    emit measured(hasStored, deviceFault.isEmpty() || hasUnstoredTake() ? failure : deviceFault);
}

void SessionModel::releaseTurntable() {
    if (runner && !isMeasuring())
        runner->releaseTurntable();
}

void SessionModel::withDevice(const std::function<void()>& then) {
    if (device() && device()->isSimulated())
        then();
    else
        audio.open(session(), then);
}

} // namespace ambilab::ui
