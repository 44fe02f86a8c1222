#pragma once

#include "dsp/signal/signal.hpp"
#include "measurement/core/finding.hpp"
#include "measurement/devices/device_info.hpp"

#include <cstdint>
#include <span>

namespace ambilab::lab {

// Finding one's way in PortAudio's list of devices.

/// Some systems list a card's inputs and its outputs as two entries of one name. This joins them.
std::vector<DeviceInfo> pairedDevices(std::span<const DeviceInfo> entries);

/// Whether two names are those of one ALSA device, whatever number its card had each time.
bool isSameCard(std::string_view one, std::string_view other);

enum class DeviceUse { recording, playing };

/// The entry that a stored name means today. None if it is absent. Throws InputError if several cards could
/// be meant.
std::optional<std::size_t> findDevice(std::span<const DeviceInfo> entries, std::string_view hostApi,
                                      std::string_view name, DeviceUse use);

/// The device to offer first for measuring: a direct one before any that mixes, then the one with most
/// inputs. With an empty `hostApi`, of any system. Null if there is none.
const DeviceInfo* bestForMeasuring(std::span<const DeviceInfo> devices, std::string_view hostApi = {});

/// For a device that only records: the direct one of its system that plays and whose name is most like its
/// own, as "Speakers (Scarlett 4i4)" is for "Line (Scarlett 4i4)". Null if it plays itself, or no name is
/// like its own.
const DeviceInfo* playerFor(std::span<const DeviceInfo> devices, const DeviceInfo& recorder);

/// `owner` is the program that has it, if that is known.
std::string busyMessage(std::string_view device, std::string_view owner = {});

/// Where to let ambilab use the microphone. Empty for an audio system that has no such setting.
std::string privacyAdvice(std::string_view hostApi);

/// A warning with that advice, if every channel holds only zeros.
Findings checkPrivacy(std::string_view hostApi, std::string_view device, const dsp::Signal& recording);

/// The cause and the remedy, for those of WASAPI's result codes that the user can put right.
std::optional<std::string> whyWasapiRefuses(std::string_view device, std::uint32_t result);

Finding mixingWarning(std::string_view device);

} // namespace ambilab::lab
