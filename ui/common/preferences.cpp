#include "ui/common/preferences.hpp"

#include "measurement/catalogue/sessions.hpp"
#include "measurement/core/notices.hpp"
#include "measurement/procedure/job.hpp"
#include "measurement/session/lab_profile.hpp"
#include "measurement/session/session_json.hpp"
#include "ui/common/text.hpp"

#include <QDate>
#include <QFileInfo>
#include <QGuiApplication>
#include <QPalette>
#include <QSettings>

namespace ambilab::ui::preferences {
namespace {

constexpr int mostRecent = 10;

QString setUpKey(const lab::Session& session) {
    return "setUp/" + qt(std::string(session.job->spelling()));
}

QString checkedKey(const lab::Session& session) {
    return (session.rig.isVirtual() ? "checkedVirtualSetUp/" : "checkedSetUp/") +
           qt(std::string(session.job->spelling()));
}

lab::Session remembered(const QString& key, const lab::Session& otherwise) {
    try {
        return lab::parseSession(QSettings().value(key).toString().toStdString());
    } catch (const InputError&) {
        // Nothing has been remembered yet, or by a version that this one cannot read: the defaults hold.
        return otherwise;
    }
}

} // namespace

QStringList recentSessions() {
    QStringList folders = QSettings().value("recentSessions").toStringList();
    folders.removeIf([](const QString& folder) { return !lab::isSessionFolder(toPath(folder)); });
    return folders;
}

void addRecentSession(const lab::Path& folder) {
    QStringList folders = recentSessions();
    folders.removeAll(qtPath(folder));
    folders.prepend(qtPath(folder));
    QSettings().setValue("recentSessions", folders.mid(0, mostRecent));
}

lab::Path suggestSessionFolder(const QString& subject) {
    const QStringList recent = recentSessions();
    const lab::LabProfile profile = labProfile();
    const lab::Path parent = recent.isEmpty() || !profile.folder.empty()
                                 ? lab::labFolder(profile)
                                 : toPath(recent.front()).parent_path();
    const std::string name =
        lab::safeFileName((QDate::currentDate().toString(Qt::ISODate) + " " + subject).toStdString());
    lab::Path folder = parent / name;
    for (int n = 2; QFileInfo::exists(qtPath(folder)); ++n)
        folder = parent / fmt::format("{} ({})", name, n);
    return folder;
}

lab::Session withLastSetUp(lab::Session fresh) {
    if (QSettings().contains(setUpKey(fresh))) {
        const lab::Session last = remembered(setUpKey(fresh), fresh);
        fresh = lab::freshLike(last, remembered(checkedKey(last), fresh));
        ++fresh.lab.microphoneSeed;
    }
    return lab::withLab(std::move(fresh), labProfile());
}

void vouchForSetUp(const lab::Session& session) {
    QSettings().setValue(checkedKey(session), qt(lab::printSession(lab::freshLike(session))));
}

void rememberSetUp(const lab::Session& session) {
    QSettings().setValue(setUpKey(session), qt(lab::printSession(lab::freshLike(session))));
}

lab::LabProfile labProfile(const lab::Path& session) {
    try {
        lab::LabProfile profile = session.empty() ? lab::readLabProfile() : lab::labProfileFor(session);
        // Version 0.1 kept the lab's name and logo among the window's settings.
        if (std::error_code ignored;
            profile.lab == lab::LabIdentity{} && !std::filesystem::exists(lab::labProfileFile(), ignored)) {
            const lab::ReportSettings earlier =
                lab::parseReportSettings(QSettings().value("report", "{}").toString().toStdString());
            profile.lab = {.name = earlier.labName, .logo = earlier.logo};
        }
        return profile;
    } catch (const InputError& error) {
        lab::notify(
            lab::warning(lab::codes::unusedText, "The lab's details are left blank. {}", error.what()));
        return {};
    }
}

Theme theme() {
    static const bool desktopIsDark = QGuiApplication::palette().color(QPalette::Window).lightness() < 128;
    return QSettings().value("dark", desktopIsDark).toBool() ? Theme::dark : Theme::light;
}

void setTheme(Theme theme) {
    QSettings().setValue("dark", theme == Theme::dark);
}

} // namespace ambilab::ui::preferences
