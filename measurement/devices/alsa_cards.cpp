#include "measurement/devices/alsa_cards.hpp"

#include "measurement/devices/device_choice.hpp"

#include <QDir>
#include <QFile>
#include <QRegularExpression>
#include <algorithm>
#include <memory>

#ifdef AMBILAB_ALSA
#include <alsa/asoundlib.h>
#endif

namespace ambilab::lab {
namespace {

/// What the first group of `pattern` matches in a file of the kernel's; empty if nothing does.
QString valueInFile(const QString& name, const QString& pattern) {
    QFile file(name);
    if (!file.open(QIODevice::ReadOnly))
        return {};
    return QRegularExpression(pattern, QRegularExpression::MultilineOption)
        .match(QString::fromUtf8(file.readAll()))
        .captured(1)
        .trimmed();
}

/// The program that holds the last of a stream's substreams, which may be nameless. None if one is free.
std::optional<QString> holderOfStream(const QDir& stream, const QDir& processes) {
    std::optional<QString> holder;
    for (const QString& part : stream.entryList({"sub*"}, QDir::Dirs)) {
        const QString status = stream.filePath(part + "/status");
        if (valueInFile(status, "^(.+)") == "closed")
            return std::nullopt;
        const QString pid = valueInFile(status, R"(^owner_pid\s*:\s*(\d+))");
        holder = valueInFile(processes.filePath(pid + "/comm"), "^(.+)");
    }
    return holder;
}

/// The most that a USB card offers in the part "Playback" or "Capture" of its description; 0 for other cards.
std::size_t usbChannelsIn(const QString& file, const QString& direction) {
    const QString part = valueInFile(file, "^" + direction + R"(:\n((?:[ \t].*\n)*))");
    std::size_t most = 0;
    for (const QRegularExpressionMatch& match : QRegularExpression(R"(Channels: (\d+))").globalMatch(part))
        most = std::max<std::size_t>(most, match.captured(1).toUInt());
    return most;
}

#ifdef AMBILAB_ALSA
using AlsaDefinition = std::unique_ptr<snd_config_t, int (*)(snd_config_t*)>;

AlsaDefinition alsaDefinitionOf(const char* name) {
    snd_config_t* found = nullptr;
    if (snd_config_update() < 0 || snd_config_search_definition(snd_config, "pcm", name, &found) < 0)
        found = nullptr;
    return {found, snd_config_delete};
}

/// Whether a device, named or spelt out, hands every channel on as it is.
bool passesStraight(snd_config_t* device, int depth = 0) {
    constexpr int longestChain = 16; // A configuration may refer to itself.
    const char* text = nullptr;
    if (device == nullptr || depth > longestChain)
        return false;
    if (snd_config_get_string(device, &text) == 0)
        return passesStraight(alsaDefinitionOf(text).get(), depth + 1);
    const auto member = [device](const char* key) {
        snd_config_t* found = nullptr;
        return snd_config_search(device, key, &found) == 0 ? found : nullptr;
    };
    if (member("type") == nullptr || snd_config_get_string(member("type"), &text) < 0)
        return false;
    const std::string_view type = text;
    if (type == "asym")
        return passesStraight(member("playback.pcm"), depth + 1) &&
               passesStraight(member("capture.pcm"), depth + 1);
    if (type == "empty" || type == "copy" || type == "hooks" || type == "file")
        return passesStraight(member("slave.pcm"), depth + 1);
    return type == "hw" || type == "jack";
}
#endif

} // namespace

Route alsaRouteOf(const std::string& name) {
    bool direct = name.find("(hw:") != name.npos;
#ifdef AMBILAB_ALSA
    direct = direct || passesStraight(alsaDefinitionOf(name.c_str()).get());
#endif
    return direct ? Route::direct : Route::mixing;
}

std::optional<int> cardNumberOf(const std::string& name) {
    const auto match = QRegularExpression(R"(\(hw:(\d+),\d+\)$)").match(QString::fromStdString(name));
    return match.hasMatch() ? std::optional(match.captured(1).toInt()) : std::nullopt;
}

void noteBusyCards(std::vector<DeviceInfo>& entries, const std::function<bool(int card)>& canBeAsked,
                   const Path& processes) {
    const QDir root(QString::fromStdU16String(processes.u16string()));
    const QDir cards(root.filePath("asound"));
    for (const QString& card : cards.entryList({"card[0-9]*"}, QDir::Dirs | QDir::NoSymLinks)) {
        const QString number = card.mid(4);
        for (const QString& stream : QDir(cards.filePath(card)).entryList({"pcm*"}, QDir::Dirs)) {
            const QDir folder(cards.filePath(card + "/" + stream));
            const std::optional<QString> holder = holderOfStream(folder, root);
            if (!holder)
                continue;
            const std::string address =
                QString("(hw:%1,%2)").arg(number, stream.mid(3).chopped(1)).toStdString();
            auto entry = std::ranges::find_if(entries, [&](const DeviceInfo& listed) {
                return listed.hostApi == alsaSystem && listed.name.ends_with(address);
            });
            if (entry == entries.end()) {
                const QString name =
                    valueInFile(cards.filePath("cards"), "^ *" + number + R"( \[.*?\]: .*? - (.*))") + ": " +
                    valueInFile(folder.filePath("info"), "^name: (.*)");
                entry = entries.insert(entry, {std::string(alsaSystem), name.toStdString() + " " + address});
            }
            entry->busy = true;
            const QString usb = cards.filePath(card + "/stream" + stream.mid(3).chopped(1));
            if (!canBeAsked(number.toInt()))
                entry->problem = busyMessage(entry->name, holder->toStdString());
            else if (stream.endsWith('c'))
                entry->inputs = usbChannelsIn(usb, "Capture");
            else
                entry->outputs = usbChannelsIn(usb, "Playback");
        }
    }
}

std::optional<std::string> whyAlsaRefuses([[maybe_unused]] const std::string& name) {
#ifdef AMBILAB_ALSA
    if (!alsaDefinitionOf(name.c_str()))
        return std::nullopt;
    for (const snd_pcm_stream_t direction : {SND_PCM_STREAM_CAPTURE, SND_PCM_STREAM_PLAYBACK}) {
        snd_pcm_t* opened = nullptr;
        const int status = snd_pcm_open(&opened, name.c_str(), direction, SND_PCM_NONBLOCK);
        if (status == -EBUSY)
            return busyMessage(name);
        if (status < 0)
            return tr(
                "ALSA knows \"{}\", but cannot open it: {}. Is its card connected, or its server running?",
                name, snd_strerror(status));
        snd_pcm_close(opened);
    }
#endif
    return std::nullopt;
}

} // namespace ambilab::lab
