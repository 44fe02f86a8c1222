#pragma once

#include "measurement/devices/device_info.hpp"

#include <mutex>
#include <vector>

namespace ambilab::lab {

/// Keeps PortAudio initialised; it counts its users itself. It looks for devices anew only while it has none.
class PortAudioLibrary {
public:
    /// With the request that is to be opened, if there is one. Throws InputError.
    explicit PortAudioLibrary(const DeviceRequest& request = {});
    ~PortAudioLibrary();
    PortAudioLibrary(const PortAudioLibrary&) = delete;
    PortAudioLibrary& operator=(const PortAudioLibrary&) = delete;

    /// In the order of PortAudio's indices. After them come the busy cards that it has left out.
    [[nodiscard]] const std::vector<DeviceInfo>& entries() const { return listed; }

    /// PortAudio's calls are not thread-safe.
    static std::recursive_mutex& mutex();

private:
    std::vector<DeviceInfo> listed;
};

/// As users are to see them: each card once, and without ambilab's own JACK clients.
std::vector<DeviceInfo> devicesInThisProcess();

} // namespace ambilab::lab
