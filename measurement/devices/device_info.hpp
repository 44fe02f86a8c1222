#pragma once

#include "dsp/core/units.hpp"
#include "measurement/core/names.hpp"
#include "measurement/devices/settings.hpp"

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace ambilab::lab {

// PortAudio's names for the audio systems that need special care.
inline constexpr std::string_view alsaSystem = "ALSA";
inline constexpr std::string_view jackSystem = "JACK Audio Connection Kit";
inline constexpr std::string_view wasapiSystem = "Windows WASAPI";
inline constexpr std::string_view kernelStreamingSystem = "Windows WDM-KS";
inline constexpr std::string_view asioSystem = "ASIO";
inline constexpr std::string_view coreAudioSystem = "Core Audio";

/// What lies between a device's channels and the sockets.
enum class Route { direct, mixing };
constexpr auto namesOf(Route) {
    return std::to_array<Name<Route>>({{Route::direct, "direct", translatable("Direct")},
                                       {Route::mixing, "mixing", translatable("May mix or resample")}});
}

struct DeviceInfo {
    std::string hostApi;
    std::string name;
    std::size_t inputs = 0;
    std::size_t outputs = 0;
    Hertz defaultRate;
    Route route = Route::direct;
    /// Another program has its inputs, its outputs or both. If that is no problem, it will lend them.
    bool busy = false;
    std::string problem; ///< Why it cannot be used, with the remedy; empty if it can.
};

/// Channels count from 0.
struct DeviceRequest {
    std::string hostApi;
    std::string device;
    Hertz rate;
    std::vector<std::size_t> outputs;
    std::vector<std::size_t> inputs;
    std::string outputDevice;                        ///< Empty if `device` also plays.
    std::optional<Seconds> buffer = measuringBuffer; ///< None for the shortest that the device suggests.
    bool otherInputs = false;                        ///< After `inputs` come all others that the device has.

    bool operator==(const DeviceRequest&) const = default;
};

/// What has been opened for a request.
struct StreamFacts {
    std::string device; ///< As it is called now.
    std::vector<std::size_t> inputs;
    std::string mixingDevice;         ///< The recorder or the player, if its route is `mixing`; else empty.
    std::int64_t pipeWireProcess = 0; ///< The process that has the stream, if its JACK is PipeWire's; else 0.
};

/// Throws InputError if one of the devices, which may be the same, lacks a channel that is asked for.
void requireChannels(const DeviceInfo& recorder, const DeviceInfo& player, const DeviceRequest& request);

/// Whether a request records on one device and plays on another.
bool usesTwoDevices(const DeviceRequest& request);

/// The number of interleaved channels that a stream needs to reach all of these.
std::size_t channelsToReach(const std::vector<std::size_t>& channels);

std::vector<std::size_t> consecutiveChannels(std::size_t first, std::size_t count);

} // namespace ambilab::lab
