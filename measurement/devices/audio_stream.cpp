#include "measurement/devices/audio_stream.hpp"

#include "dsp/core/error.hpp"

#include <algorithm>
#include <atomic>
#include <chrono>
#include <deque>
#include <mutex>
#include <portaudio.h>
#include <thread>
#include <tuple>

#if __has_include(<dlfcn.h>)
#include <dlfcn.h>
#endif

namespace ambilab::lab {

namespace {

void ignoreAlsaMessage(const char* /*file*/, int /*line*/, const char* /*function*/, int /*error*/,
                       const char* /*format*/, ...) {}
void ignoreJackMessage(const char* /*message*/) {}

/// ALSA and JACK print dozens of lines while PortAudio probes for devices that are not there.
void quietenProbing() {
#if __has_include(<dlfcn.h>)
    const auto install = [](const char* setter, auto handler) {
        if (void* symbol = dlsym(RTLD_DEFAULT, setter))
            reinterpret_cast<void (*)(decltype(handler))>(symbol)(handler);
    };
    install("snd_lib_error_set_handler", &ignoreAlsaMessage);
    install("jack_set_error_function", &ignoreJackMessage);
    install("jack_set_info_function", &ignoreJackMessage);
#endif
}

/// PortAudio's calls are not thread-safe.
std::recursive_mutex& portAudioMutex() {
    static std::recursive_mutex mutex;
    return mutex;
}

/// Keeps PortAudio initialised; it counts its users itself.
class Library {
public:
    Library() {
        const std::scoped_lock lock(portAudioMutex());
        quietenProbing();
        if (const PaError error = Pa_Initialize(); error != paNoError)
            throw InputError("The audio system cannot be started: {}.", Pa_GetErrorText(error));
    }
    ~Library() {
        const std::scoped_lock lock(portAudioMutex());
        Pa_Terminate();
    }
    Library(const Library&) = delete;
    Library& operator=(const Library&) = delete;

    /// In the order of PortAudio's indices.
    [[nodiscard]] static std::vector<DeviceInfo> devices() {
        std::vector<DeviceInfo> all;
        for (PaDeviceIndex index = 0; index < Pa_GetDeviceCount(); ++index) {
            const PaDeviceInfo& info = *Pa_GetDeviceInfo(index);
            all.push_back({Pa_GetHostApiInfo(info.hostApi)->name, info.name,
                           static_cast<std::size_t>(info.maxInputChannels),
                           static_cast<std::size_t>(info.maxOutputChannels), Hertz{info.defaultSampleRate}});
        }
        return all;
    }
};

PaDeviceIndex indexOfDevice(const std::vector<DeviceInfo>& devices, const std::string& hostApi,
                            const std::string& name) {
    const auto found = std::ranges::find_if(
        devices, [&](const DeviceInfo& device) { return device.hostApi == hostApi && device.name == name; });
    if (found == devices.end())
        throw InputError(
            "\"{}\" ({}) is not there. Connect it and switch it on, or choose another interface.", name,
            hostApi);
    return static_cast<PaDeviceIndex>(found - devices.begin());
}

/// One device's stream.
class OpenStream {
public:
    OpenStream(PaDeviceIndex device, std::size_t inputCount, std::size_t outputCount, Hertz rate,
               std::size_t blockFrames, AudioProcessor& receiver)
        : inputs(inputCount), outputs(outputCount), processor(receiver) {
        // In a measurement latency is of no concern, and long buffers keep dropouts away.
        const PaDeviceInfo& info = *Pa_GetDeviceInfo(device);
        const PaStreamParameters in{
            device, static_cast<int>(inputs), paFloat32,
            blockFrames > 0 ? info.defaultLowInputLatency : info.defaultHighInputLatency, nullptr};
        const PaStreamParameters out{
            device, static_cast<int>(outputs), paFloat32,
            blockFrames > 0 ? info.defaultLowOutputLatency : info.defaultHighOutputLatency, nullptr};
        PaStream* opened = nullptr;
        PaError error = Pa_OpenStream(&opened, inputs > 0 ? &in : nullptr, outputs > 0 ? &out : nullptr,
                                      rate.value, blockFrames, paDitherOff, onAudio, this);
        if (error == paNoError) {
            handle.reset(opened);
            // JACK's thread is older than the stream, and PortAudio starts and stops it with plain flags. The
            // count orders the callback after all that came before it, and before the destructor.
            calls.store(0, std::memory_order_release);
            // Some drivers answer a rate that they lack with the nearest one.
            const bool sameRate = std::abs(Pa_GetStreamInfo(opened)->sampleRate / rate.value - 1) < 1e-3;
            error = sameRate ? Pa_StartStream(opened) : paInvalidSampleRate;
        }
        if (error == paInvalidSampleRate)
            throw InputError("\"{}\" refuses the sample rate of {:g} Hz. Its own rate is {:g} Hz: choose "
                             "that, or change it in the interface's settings.",
                             info.name, rate.value, info.defaultSampleRate);
        if (error != paNoError)
            throw InputError("\"{}\" cannot be opened: {}. Is another program using it?", info.name,
                             Pa_GetErrorText(error));
    }

    ~OpenStream() {
        handle.reset();
        std::ignore = calls.load(std::memory_order_acquire);
    }
    OpenStream(const OpenStream&) = delete;
    OpenStream& operator=(const OpenStream&) = delete;

    [[nodiscard]] std::size_t callbacks() const { return calls.load(); }

private:
    static int onAudio(const void* input, void* output, unsigned long frames,
                       const PaStreamCallbackTimeInfo* /*time*/, PaStreamCallbackFlags flags, void* user) {
        auto& self = *static_cast<OpenStream*>(user);
        std::ignore = self.calls.load(std::memory_order_acquire);
        self.processor.process({static_cast<const float*>(input), frames * self.inputs},
                               {static_cast<float*>(output), frames * self.outputs},
                               (flags & ~paPrimingOutput) != 0);
        ++self.calls;
        return paContinue;
    }

    std::size_t inputs;
    std::size_t outputs;
    AudioProcessor& processor;
    std::atomic<std::size_t> calls{0};
    std::unique_ptr<PaStream, PaError (*)(PaStream*)> handle{nullptr, Pa_CloseStream};
};

} // namespace

std::vector<DeviceInfo> devicesInThisProcess() {
    const std::scoped_lock lock(portAudioMutex());
    const Library library;
    return Library::devices();
}

struct AudioStream::State {
    Library library;
    std::shared_ptr<AudioProcessor> processor;
    std::deque<OpenStream> streams;
};

AudioStream::AudioStream(const DeviceRequest& request, std::shared_ptr<AudioProcessor> processor,
                         std::size_t blockFrames)
    : state(std::make_unique<State>()) {
    const std::scoped_lock lock(portAudioMutex());
    state->processor = std::move(processor);
    const std::vector<DeviceInfo> devices = Library::devices();
    const bool separate = !request.outputDevice.empty();
    const PaDeviceIndex recorder = indexOfDevice(devices, request.hostApi, request.device);
    const PaDeviceIndex player =
        separate ? indexOfDevice(devices, request.hostApi, request.outputDevice) : recorder;
    requireChannels(devices[recorder], devices[player], request);
    const std::size_t outputs = channelsToReach(request.outputs);
    state->streams.emplace_back(recorder, channelsToReach(request.inputs), separate ? 0 : outputs,
                                request.rate, blockFrames, *state->processor);
    if (separate)
        state->streams.emplace_back(player, 0, outputs, request.rate, blockFrames, *state->processor);
}

AudioStream::~AudioStream() {
    const std::size_t before = callbacks();
    for (int waited = 0; waited < 100 && callbacks() == before; ++waited)
        std::this_thread::sleep_for(std::chrono::milliseconds(5));
    const std::scoped_lock lock(portAudioMutex());
    if (callbacks() == before)
        std::ignore = state.release();
    state.reset();
}

std::size_t AudioStream::callbacks() const {
    return std::min(state->streams.front().callbacks(), state->streams.back().callbacks());
}

} // namespace ambilab::lab
