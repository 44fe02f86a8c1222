#pragma once

#include "measurement/devices/audio_device.hpp"
#include "measurement/devices/device_info.hpp"

#include <memory>
#include <vector>

namespace ambilab::lab {

// Each of these starts ambilab-audio, so it sees the devices as they are now.

std::vector<DeviceInfo> listPortAudioDevices();

/// Starts one full-duplex stream that plays silence until a take runs.
std::unique_ptr<AudioDevice> openPortAudio(const DeviceRequest& request);

} // namespace ambilab::lab
