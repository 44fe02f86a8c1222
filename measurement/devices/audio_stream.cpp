#include "measurement/devices/audio_stream.hpp"

#include "dsp/core/error.hpp"
#include "measurement/core/log.hpp"
#include "measurement/devices/alsa_cards.hpp"
#include "measurement/devices/card_reservation.hpp"
#include "measurement/devices/channel_adaptor.hpp"
#include "measurement/devices/device_choice.hpp"
#include "measurement/devices/driver_settings.hpp"
#include "measurement/devices/jack_library.hpp"
#include "measurement/devices/portaudio_library.hpp"

#include <QCoreApplication>
#include <algorithm>
#include <atomic>
#include <chrono>
#include <cstdint>
#include <deque>
#include <mutex>
#include <portaudio.h>
#include <set>
#include <thread>
#include <tuple>

namespace ambilab::lab {

namespace {

/// A stream's first blocks fill its buffers, and may be flagged as dropouts.
constexpr std::size_t settlingCallbacks = 6;
/// A sound server can take two seconds to wake its card.
constexpr Seconds longestStart{6};
/// Longer than a block of the largest buffer.
constexpr Seconds longestBlock{0.5};

/// A sound server may close its card, or change its rate, a little after it has said so.
constexpr Seconds longestHandOver{3};

bool comesTrueWithin(Seconds patience, const std::function<bool()>& holds) {
    constexpr std::chrono::milliseconds slice(5);
    for (Seconds waited; !holds(); waited = waited + milliseconds(slice.count())) {
        if (waited >= patience)
            return false;
        std::this_thread::sleep_for(slice);
    }
    return true;
}

/// Borrows the request's ALSA cards from the desktop's sound server, and waits until that has closed them.
void borrowCards(const DeviceRequest& request, std::deque<CardReservation>& reservations) {
    if (request.hostApi != alsaSystem ||
        !(cardNumberOf(request.device) || cardNumberOf(request.outputDevice)))
        return;
    const std::vector<DeviceInfo> entries = PortAudioLibrary().entries();
    std::set<int> cards;
    for (const std::string& name : {request.device, request.outputDevice})
        if (const auto found = findDevice(entries, alsaSystem, name, DeviceUse::recording))
            if (const auto card = cardNumberOf(entries[*found].name); card && cards.insert(*card).second)
                reservations.emplace_back(*card, entries[*found].name);
    comesTrueWithin(longestHandOver, [&] {
        std::vector<DeviceInfo> busy;
        noteBusyCards(busy, [](int) { return false; });
        return std::ranges::none_of(
            busy, [&](const DeviceInfo& card) { return cards.contains(*cardNumberOf(card.name)); });
    });
}

/// One direction of a stream.
struct StreamSide {
    std::size_t device = 0; ///< Among the library's entries.
    std::size_t channels = 0;
};

std::size_t requireDevice(const std::vector<DeviceInfo>& entries, const std::string& hostApi,
                          const std::string& name, DeviceUse use) {
    const std::optional<std::size_t> found = findDevice(entries, hostApi, name, use);
    if (!found) {
        if (const auto reason = hostApi == alsaSystem ? whyAlsaRefuses(name) : std::nullopt)
            throw InputError("{}", *reason);
        throw InputError(
            "\"{}\" ({}) is not there. Connect it and switch it on, or choose another interface.", name,
            hostApi);
    }
    // Of a busy card, one direction may still be free.
    const DeviceInfo& device = entries[*found];
    if (device.busy && (*found >= static_cast<std::size_t>(Pa_GetDeviceCount()) ||
                        (use == DeviceUse::recording ? device.inputs : device.outputs) == 0))
        throw InputError("{}", device.problem.empty() ? busyMessage(device.name) : device.problem);
    return *found;
}

/// One stream of PortAudio's.
class OpenStream {
public:
    OpenStream(const std::vector<DeviceInfo>& entries, StreamSide in, StreamSide out,
               const DeviceRequest& request, std::size_t blockFrames, AudioProcessor& receiver)
        : input(settingsOf(entries, in, StreamDirection::in, request.rate)),
          output(settingsOf(entries, out, StreamDirection::out, request.rate)),
          adaptor(receiver, {in.channels, input.channels}, {out.channels, output.channels}) {
        const auto parameters = [&](std::size_t device, const DriverSettings& settings,
                                    PaTime PaDeviceInfo::* shortest) {
            const auto index = static_cast<PaDeviceIndex>(device);
            return PaStreamParameters{index, static_cast<int>(settings.channels), paFloat32,
                                      request.buffer ? request.buffer->value
                                                     : Pa_GetDeviceInfo(index)->*shortest,
                                      settings.streamInfo.get()};
        };
        const auto recording = parameters(in.device, input, &PaDeviceInfo::defaultLowInputLatency);
        const auto playing = parameters(out.device, output, &PaDeviceInfo::defaultLowOutputLatency);
        const DeviceInfo& device = entries[in.channels > 0 ? in.device : out.device];
        PaStream* opened = nullptr;
        const auto open = [&] {
            return Pa_OpenStream(&opened, in.channels > 0 ? &recording : nullptr,
                                 out.channels > 0 ? &playing : nullptr, request.rate.value,
                                 static_cast<unsigned long>(blockFrames), paDitherOff, onAudio, this);
        };
        PaError error = open();
        // PipeWire takes a moment to change its rate.
        if (error == paInvalidSampleRate && device.hostApi == jackSystem &&
            device.defaultRate == request.rate)
            comesTrueWithin(longestHandOver, [&] { return (error = open()) != paInvalidSampleRate; });
        if (error == paNoError) {
            handle.reset(opened);
            // JACK's thread is older than the stream, and PortAudio starts and stops it with plain flags. The
            // count orders the callback after all that came before it, and before the destructor.
            calls.store(0, std::memory_order_release);
            const PaStreamInfo& info = *Pa_GetStreamInfo(opened);
            logLine("stream",
                    fmt::format("{}, \"{}\": {} in, {} out, {:g} Hz; the driver claims {:.3g} s in and "
                                "{:.3g} s out",
                                device.hostApi, device.name, input.channels, output.channels, info.sampleRate,
                                info.inputLatency, info.outputLatency));
            // Some drivers answer a rate that they lack with the nearest one.
            const bool sameRate = std::abs(info.sampleRate / request.rate.value - 1) < 1e-3;
            error = sameRate ? Pa_StartStream(opened) : paInvalidSampleRate;
        }
        if (error != paNoError)
            refuse(error, device, request.rate);
    }

    ~OpenStream() {
        handle.reset();
        std::ignore = calls.load(std::memory_order_acquire);
    }
    OpenStream(const OpenStream&) = delete;
    OpenStream& operator=(const OpenStream&) = delete;

    [[nodiscard]] std::size_t callbacks() const { return calls.load(); }

private:
    static DriverSettings settingsOf(const std::vector<DeviceInfo>& entries, StreamSide side,
                                     StreamDirection direction, Hertz rate) {
        const DeviceInfo& device = entries[side.device];
        // Windows's mixer runs at the device's own rate, and would resample any other.
        if (side.channels > 0 && device.hostApi == wasapiSystem && device.route == Route::mixing &&
            rate != device.defaultRate)
            refuse(paInvalidSampleRate, device, rate);
        return driverSettings(static_cast<int>(side.device), direction, side.channels,
                              device.route == Route::direct);
    }

    [[noreturn]] static void refuse(PaError error, const DeviceInfo& device, Hertz rate) {
        // WASAPI's code for a format that the device lacks. The channels asked for are always the device's
        // own.
        constexpr std::uint32_t unsupportedFormat = 0x88890008;
        const auto hostError = static_cast<std::uint32_t>(Pa_GetLastHostErrorInfo()->errorCode);
        if (error == paInvalidSampleRate ||
            (device.hostApi == wasapiSystem && hostError == unsupportedFormat && rate != device.defaultRate))
            throw InputError("\"{}\" refuses the sample rate of {:g} Hz. Its own rate is {:g} Hz: choose "
                             "that, or change it in the interface's settings.",
                             device.name, rate.value, device.defaultRate.value);
        // PortAudio calls every failure of WASAPI an invalid device.
        if (device.hostApi == wasapiSystem)
            if (const auto reason = whyWasapiRefuses(device.name, hostError))
                throw InputError("{}", *reason);
        if (error == paDeviceUnavailable)
            throw InputError("{}", busyMessage(device.name));
        throw InputError("\"{}\" cannot be opened: {}. Try another buffer size.", device.name,
                         error == paUnanticipatedHostError ? Pa_GetLastHostErrorInfo()->errorText
                                                           : Pa_GetErrorText(error));
    }

    static int onAudio(const void* recorded, void* played, unsigned long frames,
                       const PaStreamCallbackTimeInfo* /*time*/, PaStreamCallbackFlags flags, void* user) {
        auto& self = *static_cast<OpenStream*>(user);
        std::ignore = self.calls.load(std::memory_order_acquire);
        self.adaptor.process({static_cast<const float*>(recorded), frames * self.input.channels},
                             {static_cast<float*>(played), frames * self.output.channels},
                             (flags & ~paPrimingOutput) != 0);
        ++self.calls;
        return paContinue;
    }

    DriverSettings input;
    DriverSettings output;
    ChannelAdaptor adaptor;
    std::atomic<std::size_t> calls{0};
    std::unique_ptr<PaStream, PaError (*)(PaStream*)> handle{nullptr, Pa_CloseStream};
};

} // namespace

struct AudioStream::State {
    std::deque<CardReservation> reservations;
    std::optional<PortAudioLibrary> library;
    std::shared_ptr<AudioProcessor> processor;
    std::deque<OpenStream> streams;
};

AudioStream::AudioStream(DeviceRequest request, const ProcessorMaker& makeProcessor, std::size_t blockFrames)
    : state(std::make_unique<State>()) {
    if (request.buffer)
        requireRange("The buffer", request.buffer->value * 1000, 1, longestBlock.value * 1000, " ms");
    const std::scoped_lock lock(PortAudioLibrary::mutex());
    borrowCards(request, state->reservations);
    const std::vector<DeviceInfo>& entries = state->library.emplace(request).entries();
    const bool separate = usesTwoDevices(request);
    if (separate && request.hostApi == asioSystem)
        throw InputError(
            "ASIO opens one device at a time. Play on \"{}\" too, or choose another audio system.",
            request.device);
    const std::size_t player = requireDevice(
        entries, request.hostApi, request.outputDevice.empty() ? request.device : request.outputDevice,
        DeviceUse::playing);
    const std::size_t recorder = request.inputs.empty() ? player
                                                        : requireDevice(entries, request.hostApi,
                                                                        request.device, DeviceUse::recording);
    requireChannels(entries[recorder], entries[player], request);
    for (std::size_t input = 0; request.otherInputs && input < entries[recorder].inputs; ++input)
        if (std::ranges::count(request.inputs, input) == 0)
            request.inputs.push_back(input);
    opened = {entries[recorder].name, request.inputs};
    if (request.hostApi == jackSystem && isPipeWiresJack())
        opened.pipeWireProcess = QCoreApplication::applicationPid();
    for (const std::size_t used : {player, recorder})
        if (entries[used].route == Route::mixing)
            opened.mixingDevice = entries[used].name;

    state->processor = makeProcessor(request);
    const StreamSide in{recorder, channelsToReach(request.inputs)};
    const StreamSide out{player, channelsToReach(request.outputs)};
    state->streams.emplace_back(entries, in, separate ? StreamSide{recorder} : out, request, blockFrames,
                                *state->processor);
    if (separate)
        state->streams.emplace_back(entries, StreamSide{player}, out, request, blockFrames,
                                    *state->processor);
    if (!flows(settlingCallbacks, longestStart)) {
        std::ignore = state.release();
        throw InputError("\"{}\" opens, but delivers no sound. Check its clock source and its cable.",
                         opened.device);
    }
}

AudioStream::~AudioStream() {
    const bool alive = flows(1, longestBlock);
    const std::scoped_lock lock(PortAudioLibrary::mutex());
    if (!alive)
        std::ignore = state.release();
    state.reset();
}

bool AudioStream::flows(std::size_t count, Seconds patience) const {
    const std::size_t wanted = callbacks() + count;
    return comesTrueWithin(patience, [&] { return callbacks() >= wanted; });
}

std::size_t AudioStream::callbacks() const {
    return std::min(state->streams.front().callbacks(), state->streams.back().callbacks());
}

} // namespace ambilab::lab
