#include "measurement/devices/device_choice.hpp"

#include "dsp/core/error.hpp"
#include "measurement/core/system.hpp"

#include <QRegularExpression>
#include <QSet>
#include <algorithm>
#include <tuple>

namespace ambilab::lab {
namespace {

/// Of "Card: Stream (hw:2,0)", the card's name and ",0)". Empty for a name of any other form.
std::string withoutCardNumber(std::string_view name) {
    const std::size_t cardEnd = name.find(": ");
    const std::size_t address = name.rfind("hw:");
    const std::size_t comma = name.rfind(',');
    if (cardEnd == name.npos || address == name.npos || comma == name.npos || comma < address ||
        !name.ends_with(')'))
        return {};
    return std::string(name.substr(0, cardEnd)).append(name.substr(comma));
}

std::string howToFreeACard() {
    if (onWindows)
        return tr("Close the programs that use it. In its properties in the Sound control panel, under "
                  "Advanced, allow applications to take exclusive control. Then press Rescan.");
    return tr("Close that program, and press Rescan.");
}

} // namespace

std::vector<DeviceInfo> pairedDevices(std::span<const DeviceInfo> entries) {
    std::vector<DeviceInfo> devices;
    for (const DeviceInfo& entry : entries) {
        const auto half = std::ranges::find_if(devices, [&](const DeviceInfo& other) {
            return other.hostApi == entry.hostApi && other.name == entry.name &&
                   std::min(other.inputs, entry.inputs) == 0 && std::min(other.outputs, entry.outputs) == 0;
        });
        if (half == devices.end()) {
            devices.push_back(entry);
        } else {
            half->inputs += entry.inputs;
            half->outputs += entry.outputs;
        }
    }
    return devices;
}

bool isSameCard(std::string_view one, std::string_view other) {
    return !withoutCardNumber(one).empty() && withoutCardNumber(one) == withoutCardNumber(other);
}

std::optional<std::size_t> findDevice(std::span<const DeviceInfo> entries, std::string_view hostApi,
                                      std::string_view name, DeviceUse use) {
    std::vector<std::size_t> named;
    std::vector<std::size_t> renumbered;
    for (std::size_t n = 0; n < entries.size(); ++n)
        if (entries[n].hostApi == hostApi && entries[n].name == name)
            named.push_back(n);
        else if (entries[n].hostApi == hostApi && isSameCard(entries[n].name, name))
            renumbered.push_back(n);
    if (!named.empty())
        return std::ranges::max(named, {}, [&](std::size_t n) {
            return (use == DeviceUse::recording ? entries[n].inputs : entries[n].outputs) > 0;
        });
    if (renumbered.size() > 1)
        throw InputError("\"{}\" has a new card number, and there are {} cards of its kind. Choose it again.",
                         name, renumbered.size());
    return renumbered.empty() ? std::nullopt : std::optional(renumbered.front());
}

const DeviceInfo* bestForMeasuring(std::span<const DeviceInfo> devices, std::string_view hostApi) {
    // The channels of a busy card may be unknown.
    const auto merit = [](const DeviceInfo& device) {
        return std::tuple(device.busy || device.inputs > 0, device.route == Route::direct,
                          device.problem.empty(), device.inputs, device.outputs > 0);
    };
    const DeviceInfo* best = nullptr;
    for (const DeviceInfo& device : devices)
        if ((hostApi.empty() || device.hostApi == hostApi) &&
            (best == nullptr || merit(device) > merit(*best)))
            best = &device;
    return best;
}

const DeviceInfo* playerFor(std::span<const DeviceInfo> devices, const DeviceInfo& recorder) {
    const auto wordsOf = [](const DeviceInfo& device) {
        const QStringList words =
            QString::fromStdString(device.name).split(QRegularExpression("[ ():,]"), Qt::SkipEmptyParts);
        return QSet(words.begin(), words.end());
    };
    const DeviceInfo* best = nullptr;
    qsizetype mostShared = 0;
    for (const DeviceInfo& device : devices)
        if (const qsizetype shared = (wordsOf(device) & wordsOf(recorder)).size();
            device.hostApi == recorder.hostApi && device.route == recorder.route && device.outputs > 0 &&
            shared > mostShared) {
            best = &device;
            mostShared = shared;
        }
    return recorder.outputs > 0 || recorder.busy ? nullptr : best;
}

std::string busyMessage(std::string_view device, std::string_view owner) {
    return tr("\"{}\" is busy: {} is using it. {}", device,
              owner.empty() ? tr("another program") : std::string(owner), howToFreeACard());
}

std::string privacyAdvice(std::string_view hostApi) {
    if (hostApi.starts_with("Windows") || hostApi == "MME")
        return tr(
            "Windows may be keeping the microphone from ambilab. In Settings, under Privacy, Microphone, let "
            "desktop apps access it.");
    if (hostApi == coreAudioSystem)
        return tr(
            "macOS may be keeping the microphone from ambilab. In System Settings, under Privacy & Security, "
            "Microphone, switch ambilab on.");
    return {};
}

Findings checkPrivacy(std::string_view hostApi, std::string_view device, const dsp::Signal& recording) {
    const auto isZeros = [](const dsp::Samples& channel) {
        return std::ranges::all_of(channel, [](auto sample) { return sample == 0; });
    };
    const std::string advice = privacyAdvice(hostApi);
    if (advice.empty() || recording.frames() == 0 || !std::ranges::all_of(recording.channels, isZeros))
        return {};
    return {warning(codes::silent, "\"{}\" delivers only zeros. {}", device, advice)};
}

std::optional<std::string> whyWasapiRefuses(std::string_view device, std::uint32_t result) {
    constexpr std::uint32_t accessDenied = 0x80070005;
    constexpr std::uint32_t deviceInUse = 0x8889000A;
    constexpr std::uint32_t exclusiveModeNotAllowed = 0x8889000E;
    if (result == accessDenied)
        return tr("\"{}\" cannot be opened. {}", device, privacyAdvice(wasapiSystem));
    if (result == deviceInUse || result == exclusiveModeNotAllowed)
        return busyMessage(device);
    return std::nullopt;
}

Finding mixingWarning(std::string_view device) {
    if (onWindows)
        return warning(codes::mixingDevice,
                       "\"{}\" goes through Windows's mixer, which may change its level, apply effects and "
                       "add other programs' sound without notice. {}",
                       device, howToFreeACard());
    return warning(codes::mixingDevice,
                   "\"{}\" is a sound server or a converter, not the card itself. It may mix channels, play "
                   "one output on several, and resample without notice. Choose the card's own device, which "
                   "has \"hw:\" in its name, or JACK.",
                   device);
}

} // namespace ambilab::lab
