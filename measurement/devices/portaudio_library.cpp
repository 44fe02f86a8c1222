#include "measurement/devices/portaudio_library.hpp"

#include "dsp/core/error.hpp"
#include "measurement/core/log.hpp"
#include "measurement/devices/alsa_cards.hpp"
#include "measurement/devices/card_reservation.hpp"
#include "measurement/devices/device_choice.hpp"
#include "measurement/devices/driver_settings.hpp"
#include "measurement/devices/jack_library.hpp"

#include <algorithm>
#include <atomic>
#include <cstdarg>
#include <cstdio>
#include <portaudio.h>

#ifndef _WIN32
#include <dlfcn.h>
#endif

namespace ambilab::lab {
namespace {

/// JACK appends "-01" and so on if the name is taken.
constexpr auto ownJackName = "ambilab";

/// ALSA and JACK print dozens of lines while PortAudio probes for devices that are not there. What they say
/// later goes to the standard error, and so to the log.
std::atomic<bool> probing{false};

[[maybe_unused]] void printAlsaMessage(const char* /*file*/, int /*line*/, const char* function,
                                       int /*error*/, const char* format, ...) {
    if (probing)
        return;
    std::va_list arguments;
    va_start(arguments, format);
    std::fprintf(stderr, "ALSA, %s: ", function);
    std::vfprintf(stderr, format, arguments);
    std::fputc('\n', stderr);
    va_end(arguments);
}

[[maybe_unused]] void printJackMessage(const char* message) {
    if (!probing)
        std::fprintf(stderr, "JACK: %s\n", message);
}

/// These functions are there only if PortAudio was built with their systems.
void prepareAudioSystems() {
#ifndef _WIN32
    const auto call = [](const char* function, auto argument) {
        if (void* symbol = dlsym(RTLD_DEFAULT, function))
            reinterpret_cast<void (*)(decltype(argument))>(symbol)(argument);
    };
    call("snd_lib_error_set_handler", &printAlsaMessage);
    call("jack_set_error_function", &printJackMessage);
    call("jack_set_info_function", &printJackMessage);
    call("PaJack_SetClientName", ownJackName);
#endif
}

Route routeOf(PaDeviceIndex index) {
    const PaDeviceInfo& info = *Pa_GetDeviceInfo(index);
    const PaHostApiTypeId system = Pa_GetHostApiInfo(info.hostApi)->type;
    if (system == paALSA)
        return alsaRouteOf(info.name);
    if (system == paWASAPI)
        return allowsExclusiveMode(index) ? Route::direct : Route::mixing;
    return system == paJACK || system == paASIO || system == paWDMKS || system == paCoreAudio ? Route::direct
                                                                                              : Route::mixing;
}

} // namespace

std::recursive_mutex& PortAudioLibrary::mutex() {
    static std::recursive_mutex calls;
    return calls;
}

PortAudioLibrary::PortAudioLibrary(const DeviceRequest& request) {
    const std::scoped_lock lock(mutex());
    prepareAudioSystems();
    configurePipeWiresJack(request);
    probing = true;
    const PaError error = Pa_Initialize();
    if (error != paNoError)
        throw InputError("The audio system cannot be started: {}.", Pa_GetErrorText(error));
    for (PaDeviceIndex index = 0; index < Pa_GetDeviceCount(); ++index) {
        const PaDeviceInfo& info = *Pa_GetDeviceInfo(index);
        listed.push_back({Pa_GetHostApiInfo(info.hostApi)->name, info.name,
                          static_cast<std::size_t>(info.maxInputChannels),
                          static_cast<std::size_t>(info.maxOutputChannels), Hertz{info.defaultSampleRate},
                          routeOf(index)});
    }
    probing = false;
    noteBusyCards(listed, isCardReserved);
}

PortAudioLibrary::~PortAudioLibrary() {
    const std::scoped_lock lock(mutex());
    Pa_Terminate();
}

std::vector<DeviceInfo> devicesInThisProcess() {
    std::vector<DeviceInfo> devices = pairedDevices(PortAudioLibrary().entries());
    std::erase_if(devices, [](const DeviceInfo& device) {
        // A WASAPI endpoint that fails to answer is listed without channels.
        return (device.hostApi == wasapiSystem && device.inputs + device.outputs == 0) ||
               (device.hostApi == jackSystem &&
                (device.name == ownJackName || device.name.starts_with(ownJackName + std::string("-"))));
    });
    logLine("devices", fmt::format("{} found by {}", devices.size(), Pa_GetVersionText()));
    for (const DeviceInfo& device : devices)
        logLine("device", fmt::format("{}, \"{}\": {} in, {} out, {:g} Hz, {}. {}", device.hostApi,
                                      device.name, device.inputs, device.outputs, device.defaultRate.value,
                                      spellingOf(device.route), device.problem));
    return devices;
}

} // namespace ambilab::lab
