#ifndef _WIN32

#include "support/sound_cards.hpp"

#include "measurement/files/text_file.hpp"
#include "support/desktop.hpp"

#include <QDir>
#include <QFile>
#include <QProcess>
#include <csignal>
#include <sys/stat.h>
#include <unistd.h>

namespace ambilab::test {

AlsaDevices::AlsaDevices(const std::string& configuration) {
    // PortAudio asserts that some device cannot be opened, as is so on any real system.
    lab::writeText(folder.filePath("alsa.conf").toStdString(),
                   configuration + "\npcm.unplugged { type hw card 30 }\n");
    qputenv("ALSA_CONFIG_PATH", folder.filePath("alsa.conf").toUtf8());
}

std::unique_ptr<AlsaDevices> AlsaDevices::stuck() {
    auto devices = std::make_unique<AlsaDevices>("");
    const lab::Path file = devices->folder.filePath("alsa.conf").toStdString();
    remove(file);
    mkfifo(file.c_str(), S_IRUSR | S_IWUSR);
    return devices;
}

AlsaDevices::~AlsaDevices() {
    qunsetenv("ALSA_CONFIG_PATH");
}

std::string fixedCards() {
    const auto card = [](const char* name, int secondInput) {
        return fmt::format("pcm.{} {{ type jack\n"
                           "playback_ports {{ 0 system:playback_1 1 system:playback_2 2 system:playback_3 "
                           "3 system:playback_4 }}\n"
                           "capture_ports {{ 0 system:monitor_1 1 system:monitor_{} 2 system:monitor_3 "
                           "3 system:monitor_4 }} }}\n",
                           name, secondInput);
    };
    return card("card", 2) + card("doubled", 1);
}

PulseServer::PulseServer() : server(std::make_unique<QProcess>()) {
    QProcessEnvironment environment = QProcessEnvironment::systemEnvironment();
    for (const char* place : {"HOME", "XDG_CONFIG_HOME", "PULSE_RUNTIME_PATH", "PULSE_STATE_PATH"})
        environment.insert(place, folder.path());
    environment.insert("DBUS_SESSION_BUS_ADDRESS", "disabled:");
    server->setProcessEnvironment(environment);
    server->setStandardErrorFile(QProcess::nullDevice());
    server->start("pulseaudio",
                  {"-n", "--daemonize=no", "--exit-idle-time=-1", "--use-pid-file=no", "--disable-shm", "-L",
                   "module-null-sink sink_name=card channels=6 rate=48000 format=float32le norewinds=1", "-L",
                   "module-native-protocol-unix auth-anonymous=1 socket=" + folder.filePath("socket")});
    if (!comesTrue([this] { return QFile::exists(folder.filePath("socket")); }))
        throw std::runtime_error("pulseaudio did not start");
}

PulseServer::~PulseServer() {
    server->terminate();
    server->waitForFinished(10000);
}

std::string PulseServer::device() const {
    return fmt::format("pcm.pulse {{ type pulse server \"unix:{}\" }}\n",
                       folder.filePath("socket").toStdString());
}

std::size_t signalHelpers(int signal) {
    const QByteArray parent = QByteArray::number(getpid());
    std::size_t count = 0;
    for (const QString& pid : QDir("/proc").entryList({"[0-9]*"}, QDir::Dirs)) {
        QFile status("/proc/" + pid + "/stat");
        const QByteArrayList fields =
            status.open(QIODevice::ReadOnly) ? status.readAll().split(' ') : QByteArrayList();
        if (fields.value(1) == "(ambilab-audio)" && fields.value(3) == parent &&
            kill(pid.toInt(), signal) == 0)
            ++count;
    }
    return count;
}

} // namespace ambilab::test

#endif
