#pragma once

#include "measurement/core/paths.hpp"
#include "measurement/devices/device_info.hpp"

#include <functional>

namespace ambilab::lab {

// What PortAudio does not tell about ALSA's devices. Without ALSA, these find nothing.

/// From the chain of plugins that ALSA's configuration gives the name.
Route alsaRouteOf(const std::string& name);

/// PortAudio leaves out what it cannot open. This marks the cards that another program holds, and adds those
/// that are missing. One whose holder `canBeAsked` for it has no problem. `processes` is where the kernel's
/// files on cards and processes are.
void noteBusyCards(std::vector<DeviceInfo>& entries, const std::function<bool(int card)>& canBeAsked,
                   const Path& processes = "/proc");

/// Of a name such as "Card: Stream (hw:2,0)".
std::optional<int> cardNumberOf(const std::string& name);

/// For a name that PortAudio does not list: the message, if ALSA knows the name but cannot open it.
std::optional<std::string> whyAlsaRefuses(const std::string& name);

} // namespace ambilab::lab
