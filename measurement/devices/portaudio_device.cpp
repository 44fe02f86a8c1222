#include "measurement/devices/portaudio_device.hpp"

#include "measurement/devices/take_recorder.hpp"

#include <algorithm>
#include <portaudio.h>
#if __has_include(<dlfcn.h>)
#include <dlfcn.h>
#endif

#include <mutex>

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

struct Stream {
    explicit Stream(const DeviceRequest& request) : recorder(request) {}
    ~Stream() {
        const std::scoped_lock lock(portAudioMutex());
        if (handle != nullptr)
            Pa_CloseStream(handle);
    }
    Stream(const Stream&) = delete;
    Stream& operator=(const Stream&) = delete;

    Library library;
    TakeRecorder recorder;
    PaStream* handle = nullptr;
};

int onAudio(const void* input, void* output, unsigned long frames, const PaStreamCallbackTimeInfo* /*time*/,
            PaStreamCallbackFlags flags, void* user) {
    auto& recorder = *static_cast<TakeRecorder*>(user);
    recorder.process({static_cast<const float*>(input), frames * recorder.inputChannels()},
                     {static_cast<float*>(output), frames * recorder.outputChannels()},
                     (flags & ~paPrimingOutput) != 0);
    return paContinue;
}

class PortAudioDevice final : public AudioDevice {
public:
    explicit PortAudioDevice(const DeviceRequest& request) : stream(std::make_unique<Stream>(request)) {
        const std::scoped_lock lock(portAudioMutex());
        const std::vector<DeviceInfo> devices = Library::devices();
        const auto found = std::ranges::find_if(devices, [&](const DeviceInfo& device) {
            return device.hostApi == request.hostApi && device.name == request.device;
        });
        if (found == devices.end())
            throw InputError(
                "\"{}\" ({}) is not there. Connect it and switch it on, or choose another interface.",
                request.device, request.hostApi);
        requireChannels(*found, request);

        // Latency is of no concern in a measurement, and long buffers keep dropouts away.
        const auto index = static_cast<PaDeviceIndex>(found - devices.begin());
        const PaDeviceInfo& info = *Pa_GetDeviceInfo(index);
        const PaStreamParameters in{index, static_cast<int>(stream->recorder.inputChannels()), paFloat32,
                                    info.defaultHighInputLatency, nullptr};
        const PaStreamParameters out{index, static_cast<int>(stream->recorder.outputChannels()), paFloat32,
                                     info.defaultHighOutputLatency, nullptr};
        PaStream* handle = nullptr;
        PaError error = Pa_OpenStream(&handle, &in, &out, request.rate.value, paFramesPerBufferUnspecified,
                                      paDitherOff, onAudio, &stream->recorder);
        if (error == paNoError) {
            stream->handle = handle;
            // Some drivers answer a rate that they lack with the nearest one.
            const bool sameRate =
                std::abs(Pa_GetStreamInfo(handle)->sampleRate / request.rate.value - 1) < 1e-3;
            error = sameRate ? Pa_StartStream(handle) : paInvalidSampleRate;
        }
        if (error == paInvalidSampleRate)
            throw InputError("\"{}\" refuses the sample rate of {:g} Hz. Its own rate is {:g} Hz: choose "
                             "that, or change it "
                             "in the interface's settings.",
                             request.device, request.rate.value, found->defaultRate.value);
        if (error != paNoError)
            throw InputError("\"{}\" cannot be opened: {}. Is another program using it?", request.device,
                             Pa_GetErrorText(error));
    }

    ~PortAudioDevice() override {
        // Once a JACK server has gone, closing its stream never returns. Such a stream is abandoned.
        if (!stream->recorder.isAlive(Seconds{1}))
            std::ignore = stream.release();
    }

    Capture playAndRecord(const dsp::Signal& stimulus, std::size_t frames, Progress& progress) override {
        return stream->recorder.record(stimulus, frames, progress);
    }
    void silence() override { stream->recorder.silence(); }
    std::vector<double> takePeaks() override { return stream->recorder.takePeaks(); }

private:
    std::unique_ptr<Stream> stream;
};

} // namespace

std::vector<DeviceInfo> listPortAudioDevices() {
    const std::scoped_lock lock(portAudioMutex());
    const Library library;
    return Library::devices();
}

std::unique_ptr<AudioDevice> openPortAudio(const DeviceRequest& request) {
    return std::make_unique<PortAudioDevice>(request);
}

} // namespace ambilab::lab
