#include "measurement/devices/driver_settings.hpp"

#include <algorithm>
#include <portaudio.h>

#if defined(_WIN32) && __has_include(<pa_win_wasapi.h>)
#define AMBILAB_WASAPI
#include <cstring>
#include <pa_win_wasapi.h>
#elif defined(__APPLE__)
#include <pa_mac_core.h>
#endif

namespace ambilab::lab {
namespace {

std::shared_ptr<void> streamInfoFor([[maybe_unused]] int device, [[maybe_unused]] PaHostApiTypeId system,
                                    [[maybe_unused]] bool exclusive) {
#ifdef AMBILAB_WASAPI
    if (system == paWASAPI) {
        auto info = std::make_shared<PaWasapiStreamInfo>();
        info->size = sizeof *info;
        info->hostApiType = paWASAPI;
        info->version = 1;
        info->flags = paWinWasapiUseChannelMask | (exclusive ? paWinWasapiExclusive : 0);
        info->streamOption = eStreamOptionRaw; // Without Windows's enhancements.
        // With any loudspeaker positions but the device's own, channels would be moved or refused.
        if (PaWinWaveFormat format{}; PaWasapi_GetDeviceDefaultFormat(&format, sizeof format, device) > 0)
            std::memcpy(&info->channelMask, &format.fields[PAWIN_INDEXOF_DWCHANNELMASK],
                        sizeof info->channelMask);
        return info;
    }
#elif defined(__APPLE__)
    if (system == paCoreAudio) {
        auto info = std::make_shared<PaMacCoreStreamInfo>();
        PaMacCore_SetupStreamInfo(info.get(),
                                  paMacCoreChangeDeviceParameters | paMacCoreFailIfConversionRequired);
        return info;
    }
#endif
    return nullptr;
}

} // namespace

DriverSettings driverSettings(int device, StreamDirection direction, std::size_t channelsUsed,
                              bool exclusive) {
    if (channelsUsed == 0)
        return {};
    const PaDeviceInfo& info = *Pa_GetDeviceInfo(device);
    const PaHostApiTypeId system = Pa_GetHostApiInfo(info.hostApi)->type;
    const bool playing = direction == StreamDirection::out;
    const auto all = static_cast<std::size_t>(playing ? info.maxOutputChannels : info.maxInputChannels);
    // Where a card has more outputs than were opened, PortAudio copies an odd last one to the next.
    const std::size_t enough = playing ? std::min(channelsUsed + channelsUsed % 2, all) : channelsUsed;
    return {system == paWASAPI ? all : enough, streamInfoFor(device, system, exclusive)};
}

bool allowsExclusiveMode(int device) {
    const PaDeviceInfo& info = *Pa_GetDeviceInfo(device);
    const bool playing = info.maxOutputChannels > 0;
    const DriverSettings settings =
        driverSettings(device, playing ? StreamDirection::out : StreamDirection::in, 1, true);
    const PaStreamParameters wanted{device, static_cast<int>(settings.channels), paFloat32, 0,
                                    settings.streamInfo.get()};
    return settings.streamInfo &&
           Pa_IsFormatSupported(playing ? nullptr : &wanted, playing ? &wanted : nullptr,
                                info.defaultSampleRate) == paFormatIsSupported;
}

} // namespace ambilab::lab
