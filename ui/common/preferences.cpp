#include "ui/common/preferences.hpp"

#include "measurement/session/session_json.hpp"
#include "ui/common/text.hpp"

#include <QDate>
#include <QDir>
#include <QFileInfo>
#include <QGuiApplication>
#include <QPalette>
#include <QSettings>
#include <QStandardPaths>

namespace ambilab::ui::preferences {
namespace {

constexpr int mostRecent = 10;

QString setUpKey(lab::Job job) {
    return "setUp/" + qt(lab::spellingOf(job));
}

} // namespace

QStringList recentSessions() {
    QStringList folders = QSettings().value("recentSessions").toStringList();
    folders.removeIf([](const QString& folder) { return !QDir(folder).exists("session.json"); });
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
    const lab::Path parent =
        recent.isEmpty()
            ? toPath(QStandardPaths::writableLocation(QStandardPaths::DocumentsLocation)) / "ambilab"
            : toPath(recent.front()).parent_path();
    const std::string name =
        lab::safeFileName((QDate::currentDate().toString(Qt::ISODate) + " " + subject).toStdString());
    lab::Path folder = parent / name;
    for (int n = 2; QFileInfo::exists(qtPath(folder)); ++n)
        folder = parent / fmt::format("{} ({})", name, n);
    return folder;
}

lab::Session withLastSetUp(lab::Session fresh) {
    try {
        const lab::Session last =
            lab::parseSession(QSettings().value(setUpKey(fresh.job)).toString().toStdString());
        fresh.operatorName = last.operatorName;
        fresh.distance = last.distance;
        fresh.microphone = last.microphone;
        fresh.referenceMode = last.referenceMode;
        fresh.referenceCalibration = last.referenceCalibration;
        fresh.rate = last.rate;
        fresh.typedGains.resize(fresh.typedGains.empty() ? 0 : last.microphone.size());
        fresh.room = last.room;
        fresh.loudspeakers = last.loudspeakers;
        fresh.rig = last.rig;
        fresh.sweep = last.sweep;
        fresh.absorption.probe = last.absorption.probe;
        fresh.absorption.spacing = last.absorption.spacing;
        fresh.absorption.geometry = last.absorption.geometry;
        fresh.lab.microphoneSeed = last.lab.microphoneSeed + 1;
    } catch (const InputError&) {
        // Nothing has been remembered yet, or by a version that this one cannot read: the defaults hold.
    }
    return fresh;
}

void rememberSetUp(lab::Session session) {
    session.takes.clear();
    session.absorption.tube = {};
    QSettings().setValue(setUpKey(session.job), qt(lab::printSession(session)));
}

lab::ReportSettings reportSettings() {
    try {
        return lab::parseReportSettings(QSettings().value("report").toString().toStdString());
    } catch (const InputError&) {
        return {};
    }
}

void rememberReportSettings(const lab::ReportSettings& settings) {
    QSettings().setValue("report", qt(lab::printReportSettings(settings)));
}

Theme theme() {
    static const bool desktopIsDark = QGuiApplication::palette().color(QPalette::Window).lightness() < 128;
    return QSettings().value("dark", desktopIsDark).toBool() ? Theme::dark : Theme::light;
}

void setTheme(Theme theme) {
    QSettings().setValue("dark", theme == Theme::dark);
}

} // namespace ambilab::ui::preferences
