#include "measurement/devices/audio_server.hpp"

#include "dsp/signal/latency.hpp"
#include "measurement/devices/audio_protocol.hpp"
#include "measurement/devices/audio_stream.hpp"
#include "measurement/devices/helper_service.hpp"
#include "measurement/devices/portaudio_library.hpp"
#include "measurement/devices/take_recorder.hpp"

#include <algorithm>
#include <memory>
#include <optional>

namespace ambilab::lab {

namespace {

/// More than the error of a rough latency.
constexpr Seconds latencyMargin = milliseconds(50);
/// While no stimulus has arrived, it is looked for this often.
constexpr Seconds betweenLooks{0.5};

class AudioServer final : public HelperService {
    /// A take goes on past the frames asked for until its stimulus has been found in it, or cannot come any
    /// more.
    struct RunningTake {
        dsp::Signal stimulus;
        std::size_t frames = 0;
        std::size_t nextLook = frames;
        std::optional<Seconds> latency;
    };

    void obey(QDataStream& request) override {
        switch (unpackValue<AudioRequest>(request)) {
        case AudioRequest::list:
            return send(packMessage(HelperReply::done, devicesInThisProcess()));
        case AudioRequest::open:
            stream.emplace(unpackValue<DeviceRequest>(request), [this](const DeviceRequest& opened) {
                return recorder = std::make_shared<TakeRecorder>(opened);
            });
            return send(packMessage(HelperReply::done, stream->facts()));
        case AudioRequest::record:
            take = {unpackValue<dsp::Signal>(request), unpackValue<std::size_t>(request)};
            recorder->begin(take->stimulus, take->frames + framesIn(longestLatency, take->stimulus.rate));
            owesReply = true;
            return;
        case AudioRequest::monitor:
            recorder->beginLoop(unpackValue<dsp::Signal>(request));
            owesReply = true;
            return;
        case AudioRequest::silence:
            return recorder->silence();
        }
    }

    void report() override {
        if (!stream)
            return;
        const double fraction =
            take ? std::min(1.0, real(recorder->framesRecorded()) / real(take->frames + 1)) : 0;
        send(packMessage(HelperReply::news, stream->callbacks(),
                         AudioNews{fraction, recorder->takePeaks(), recorder->takeMonitored()}));
        const bool running = recorder->isRunning();
        if (take && !take->latency && (recorder->framesRecorded() >= take->nextLook || !running))
            lookForStimulus();
        if (running || !std::exchange(owesReply, false))
            return;
        std::optional<Capture> capture;
        if (const std::optional<RunningTake> ended = std::exchange(take, std::nullopt)) {
            if (!ended->latency)
                recorder->endAt(ended->frames);
            capture = recorder->result();
            if (capture)
                capture->latency = ended->latency;
        }
        send(capture ? packMessage(HelperReply::done, std::exchange(*capture, {}))
                     : packMessage(HelperReply::silenced));
    }

    void lookForStimulus() {
        const Hertz rate = take->stimulus.rate;
        const std::size_t longest = framesIn(longestLatency, rate);
        take->nextLook += framesIn(betweenLooks, rate);
        if (const auto found = dsp::roughLatency(
                take->stimulus, recorder->recordedSoFar(dsp::framesForLatency(take->stimulus, longest)),
                longest)) {
            take->latency = durationOf(*found, rate);
            recorder->endAt(
                std::max(take->frames, take->stimulus.frames() + *found + framesIn(latencyMargin, rate)));
        }
    }

    void close() override {
        if (recorder)
            recorder->silence();
        stream.reset();
    }

    std::shared_ptr<TakeRecorder> recorder;
    std::optional<AudioStream> stream;
    std::optional<RunningTake> take;
    bool owesReply = false;
};

} // namespace

void serveAudio() {
    AudioServer().serve();
}

} // namespace ambilab::lab
