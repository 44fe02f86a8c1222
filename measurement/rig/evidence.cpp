#include "measurement/rig/evidence.hpp"

#include "measurement/core/log.hpp"
#include "measurement/core/version.hpp"
#include "measurement/devices/portaudio_device.hpp"
#include "measurement/files/text_file.hpp"

#include <QDir>
#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>
#include <QSysInfo>
#include <portaudio.h>
#include <sndfile.h>

namespace ambilab::lab {

Table deviceTable(const std::vector<DeviceInfo>& devices) {
    Table table{"", {tr("System"), tr("Device"), tr("Inputs"), tr("Outputs"), tr("Rate (Hz)"), tr("Route")}};
    for (const DeviceInfo& device : devices) {
        table.rows.push_back({device.hostApi,
                              device.name,
                              {real(device.inputs), 0},
                              {real(device.outputs), 0},
                              {device.defaultRate > Hertz{} ? device.defaultRate.value : NAN, 0},
                              device.problem.empty() ? titleOf(device.route) : tr("Busy")});
        if (!device.problem.empty())
            table.note += (table.note.empty() ? "" : "\n") + device.problem;
    }
    if (devices.empty())
        table.note = tr("No audio device was found.");
    return table;
}

std::string devicesAsJson(const std::vector<DeviceInfo>& devices) {
    QJsonArray list;
    for (const DeviceInfo& device : devices)
        list.append(QJsonObject{
            {"system", QString::fromStdString(device.hostApi)},
            {"name", QString::fromStdString(device.name)},
            {"inputs", real(device.inputs)},
            {"outputs", real(device.outputs)},
            {"rate", device.defaultRate.value},
            {"route", QString::fromStdString(spellingOf(device.route))},
            {"busy", device.busy},
            {"problem", device.problem.empty() ? QJsonValue() : QString::fromStdString(device.problem)}});
    return QJsonDocument(QJsonObject{{"devices", list}}).toJson().toStdString();
}

void writeSupportFile(const Path& file, Progress& progress) {
    std::string devices;
    try {
        devices = tableAsText(deviceTable(listPortAudioDevices(progress)));
    } catch (const InputError& error) {
        devices = error.what() + std::string("\n");
    }
    QString text = QString::fromStdString(
        fmt::format("ambilab support file, {}\n\n== Versions\nambilab {}\n{}, {} {}, {}\nQt {}\n{}\n{}\n\n== "
                    "Devices\n{}\n== Log\n{}",
                    timestamp(), programVersion(), QSysInfo::prettyProductName().toStdString(),
                    QSysInfo::kernelType().toStdString(), QSysInfo::kernelVersion().toStdString(),
                    QSysInfo::currentCpuArchitecture().toStdString(), qVersion(), Pa_GetVersionText(),
                    sf_version_string(), devices, readLog()));
    // On Windows, paths come with either kind of slash.
    if (!QDir::home().isRoot())
        text.replace(QDir::toNativeSeparators(QDir::homePath() + "/"), QDir::toNativeSeparators("~/"))
            .replace(QDir::homePath() + "/", "~/");
    writeText(file, text.toStdString());
}

} // namespace ambilab::lab
