#pragma once

#include "measurement/devices/audio_device.hpp"
#include "measurement/devices/device_info.hpp"

namespace ambilab::lab {

/// PortAudio looks for devices anew only while none is open.
std::vector<DeviceInfo> listPortAudioDevices();

/// Starts one full-duplex stream that plays silence until a take runs.
std::unique_ptr<AudioDevice> openPortAudio(const DeviceRequest& request);

} // namespace ambilab::lab
