#include "support/desktop.hpp"

#include "measurement/files/audio_file.hpp"
#include "measurement/files/text_file.hpp"
#include "support/linux_only.hpp"
#include "support/programs.hpp"

#include <QDeadlineTimer>
#include <QFile>
#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>
#include <QProcess>
#include <QThread>
#include <fmt/ranges.h>

namespace ambilab::test {

namespace {

void await(const std::string& what, const std::function<bool()>& holds) {
    if (!comesTrue(holds))
        throw std::runtime_error("Waited in vain for " + what);
}

/// Empty if there is none of this name.
QJsonObject pipeWireNode(const std::string& name) {
    for (const QJsonValue object :
         QJsonDocument::fromJson(QByteArray::fromStdString(run("pw-dump", {"-N"}).out)).array())
        if (object["info"]["props"]["node.name"] == name.c_str())
            return object.toObject();
    return {};
}

} // namespace

bool comesTrue(const std::function<bool()>& holds) {
    for (const QDeadlineTimer deadline(30'000); !deadline.hasExpired(); QThread::msleep(10))
        if (holds())
            return true;
    return false;
}

void leaveTheUsersDesktop() {
    qputenv("DBUS_SESSION_BUS_ADDRESS", "disabled:");
    qputenv("PIPEWIRE_RUNTIME_DIR", "/nonexistent");
    qputenv("PIPEWIRE_REMOTE", "ambilab-test");
}

Desktop::Desktop() {
    needsLinux("D-Bus");
    const QString address = "unix:path=" + home.filePath("bus");
    qputenv("DBUS_SESSION_BUS_ADDRESS", address.toUtf8());
    lab::writeText(
        home.filePath("bus.conf").toStdString(),
        "<busconfig><listen>" + address.toStdString() +
            "</listen><policy context='default'>"
            "<allow own='*'/><allow send_destination='*'/><allow receive_sender='*'/></policy></busconfig>");
    if (!start("dbus-daemon", {"--config-file", home.filePath("bus.conf"), "--print-address"})
             .waitForReadyRead())
        throw std::runtime_error("dbus-daemon did not start");
}

Desktop::~Desktop() {
    for (; !programs.empty(); programs.pop_back()) {
        programs.back()->kill();
        programs.back()->waitForFinished();
    }
    leaveTheUsersDesktop();
}

QProcess& Desktop::start(const QString& program, const QStringList& arguments) {
    QProcessEnvironment environment = QProcessEnvironment::systemEnvironment();
    for (const char* place : {"HOME", "XDG_RUNTIME_DIR", "XDG_CONFIG_HOME", "XDG_STATE_HOME"})
        environment.insert(place, home.path());
    environment.insert("DBUS_SYSTEM_BUS_ADDRESS", environment.value("DBUS_SESSION_BUS_ADDRESS"));
    QProcess& process = *programs.emplace_back(std::make_unique<QProcess>());
    process.setProcessEnvironment(environment);
    process.setStandardErrorFile(QProcess::nullDevice());
    process.start(program, arguments);
    return process;
}

PipeWireDesktop::PipeWireDesktop() {
    const auto configure = [this](const char* name, const std::string& text) {
        const lab::Path file = home.filePath(name).toStdString();
        create_directories(file.parent_path());
        lab::writeText(file, text);
    };
    const auto node = [](const char* name, const char* kind) {
        return fmt::format(
            "{{ factory = adapter args = {{ factory.name = support.null-audio-sink node.name = {} "
            "node.description = \"{}\" media.class = {} monitor.channel-volumes = true priority.driver = "
            "2000 "
            "audio.position = [ AUX0 AUX1 AUX2 AUX3 AUX4 AUX5 ] }} }}\n",
            name, card, kind);
    };
    configure("pipewire/pipewire.conf.d/card.conf", "context.objects = [\n" + node("Out", "Audio/Sink") +
                                                        node("In", "Audio/Source/Virtual") + "]\n");
    // For WirePlumber 0.4, and for 0.5.
    configure(
        "wireplumber/main.lua.d/60-private.lua",
        "alsa_monitor.enabled = false\nv4l2_monitor.enabled = false\nlibcamera_monitor.enabled = false\n");
    configure("wireplumber/bluetooth.lua.d/90-enable-all.lua", "\n");
    configure("wireplumber/wireplumber.conf.d/private.conf",
              "wireplumber.profiles = { main = { hardware.audio = disabled hardware.bluetooth = disabled "
              "hardware.video-capture = disabled } }\n");
    qputenv("PIPEWIRE_RUNTIME_DIR", home.path().toUtf8());
    qputenv("PIPEWIRE_REMOTE", "pipewire-0");
    qputenv("JACK_DEFAULT_SERVER", "none");
    start("pipewire");
    await("PipeWire", [] { return !pipeWireNode("In").isEmpty(); });
    start("wireplumber");
    for (int c = 0; c < 6; ++c)
        await("the card's ports", [c] {
            return run("pw-link", {fmt::format("Out:monitor_AUX{}", c), fmt::format("In:input_AUX{}", c)})
                       .status == 0;
        });
}

void PipeWireDesktop::setVolumes(const std::string& node, const std::vector<double>& gains, bool muted) {
    await("the volumes", [&] {
        run("pw-cli",
            {"set-param", std::to_string(pipeWireNode(node).value("id").toInt()), "Props",
             fmt::format("{{ channelVolumes: [ {:.6f} ], mute: {} }}", fmt::join(gains, ", "), muted)});
        return volumes(node) == gains;
    });
}

std::vector<double> PipeWireDesktop::volumes(const std::string& node) {
    const QJsonObject object = pipeWireNode(node);
    std::vector<double> gains;
    for (const QJsonValue gain : object["info"]["params"]["Props"][0]["channelVolumes"].toArray())
        gains.push_back(gain.toDouble());
    return gains;
}

QProcess& PipeWireDesktop::playTone() {
    dsp::Signal tone = dsp::silence(Hertz{48000}, 1, 60 * 48000);
    for (std::size_t n = 0; n < tone.frames(); ++n)
        tone.channels[0][n] = 0.1 * std::sin(0.1 * real(n));
    if (!QFile::exists(home.filePath("tone.wav")))
        lab::writeAudio(home.filePath("tone.wav").toStdString(), tone);
    QProcess& player = start("pw-play", {"--target", "Out", home.filePath("tone.wav")});
    await("the tone", [] { return pipeWireNode("pw-play").value("info")["state"] == "running"; });
    return player;
}

} // namespace ambilab::test
