#include "measurement/listening/player.hpp"

#include "measurement/core/output_guard.hpp"
#include "measurement/core/pending_output.hpp"

#include <algorithm>
#include <atomic>
#include <utility>

namespace ambilab::lab {

namespace {

constexpr std::size_t chunkFrames = 2048;

/// Calls the engine as a device would.
void runSilently(PlaybackEngine& engine, const std::stop_token& stop) {
    constexpr std::size_t frames = 8 * dsp::Renderer::blockFrames;
    std::vector<float> output(frames * channelsToReach(engine.request.outputs));
    const auto period = std::chrono::duration_cast<std::chrono::nanoseconds>(
        std::chrono::duration<double>(durationOf(frames, engine.request.rate).value));
    for (auto next = std::chrono::steady_clock::now(); !stop.stop_requested();
         std::this_thread::sleep_until(next = std::max(next + period, std::chrono::steady_clock::now())))
        if (engine.playing || engine.flushing)
            engine.process({}, output, false);
}

} // namespace

Programme programmeOf(const std::vector<Path>& files) {
    const auto reader = std::make_shared<AudioReader>(files);
    return {factsOf(*reader), reader->frames(),
            [reader](std::span<float> samples) { return reader->read(samples); },
            [reader](std::size_t frame) { reader->seek(frame); }, files};
}

Programme programmeOf(const dsp::Signal& signal, const std::string& name) {
    const std::size_t channels = signal.channels.size();
    const auto all = std::make_shared<const std::vector<float>>(dsp::interleaved(signal));
    const auto at = std::make_shared<std::size_t>(0);
    return {{name, signal.rate, channels},
            signal.frames(),
            [=](std::span<float> samples) {
                const auto part = std::span(*all).subspan(*at, std::min(samples.size(), all->size() - *at));
                std::ranges::copy(part, samples.begin());
                *at += part.size();
                return part.size() / channels;
            },
            [=](std::size_t frame) { *at = std::min(frame * channels, all->size()); },
            {},
            std::make_shared<const dsp::Signal>(signal)};
}

Player::Player(const DeviceRequest& request, std::optional<Programme> played,
               const dsp::FilterMatrix& toAmbix, const dsp::FilterMatrix& toOutputs)
    : engine(std::make_shared<PlaybackEngine>(request, toAmbix, toOutputs)), programme(std::move(played)),
      chunk(chunkFrames * toAmbix.inputs()) {
    if (!programme && request.hostApi.empty())
        throw InputError("The live microphone needs an audio interface. Choose one.");
    if (programme)
        fillQueue();
    if (request.hostApi.empty())
        silentClock = std::jthread([this](const std::stop_token& stop) { runSilently(*engine, stop); });
    else
        stream.emplace(request, [this](const DeviceRequest&) { return engine; }, dsp::Renderer::blockFrames);
    files = std::jthread([this](const std::stop_token& stop) {
        for (; !stop.stop_requested(); std::this_thread::sleep_for(std::chrono::milliseconds(20)))
            serveFiles();
    });
}

Player::~Player() {
    // The fade takes four blocks.
    if (engine->playing.exchange(false))
        std::this_thread::sleep_for(std::chrono::milliseconds(50));
    try {
        stopRecording();
    } catch (const InputError&) {
        // The disk is full or gone, and there is nobody left to tell.
    }
}

void Player::serveFiles() {
    const std::scoped_lock lock(mutex);
    try {
        drainRecording();
        if (!programme || !failure.empty() || engine->flushing)
            return;
        if (wantedFrame && !std::exchange(awaitingFlush, true)) {
            engine->flushing = true;
            engine->exhausted = false;
            return;
        }
        if (std::exchange(awaitingFlush, false)) {
            engine->position = *wantedFrame;
            programme->seek(*std::exchange(wantedFrame, std::nullopt));
        }
        fillQueue();
    } catch (const InputError& error) {
        failure = error.what();
        engine->recording = false;
    }
}

void Player::fillQueue() {
    while (engine->queued.room() >= chunk.size() && (looping || !engine->exhausted)) {
        const std::size_t got = programme->read(chunk);
        engine->queued.push(std::span<const float>(chunk).first(got * engine->sourceChannels));
        engine->exhausted = got < chunkFrames && !looping;
        if (got < chunkFrames && looping)
            programme->seek(0);
    }
}

void Player::drainRecording() {
    while (const std::size_t got = engine->recorded.pop(chunk))
        if (recorder)
            recorder->write(std::span(chunk).first(got));
    if (recorder && failure.empty())
        recorder->secure();
}

void Player::play(bool on) {
    if (on && programme && engine->exhausted && engine->queued.filled() == 0) {
        seek(0);
        serveFiles();
    }
    engine->playing = on;
}

void Player::seek(double fraction) {
    const std::scoped_lock lock(mutex);
    if (programme)
        wantedFrame = static_cast<std::size_t>(fraction * real(programme->frames));
}

void Player::setLoop(bool on) {
    const std::scoped_lock lock(mutex);
    looping = on;
}

void Player::setVolume(Decibels level) {
    engine->volume = static_cast<float>(amplitudeRatio(level));
}

void Player::startRecording(const Path& file) {
    const std::scoped_lock lock(mutex);
    drainRecording();
    requireRoomForRecording(file);
    try {
        recorder.emplace(file, engine->request.rate, engine->sourceChannels, std::nullopt,
                         SampleFormat::usual);
        recorder->secure();
    } catch (const InputError&) {
        recorder.reset();
        throw;
    }
    engine->recordingGaps = 0;
    engine->recording = true;
}

Findings Player::stopRecording() {
    const std::scoped_lock lock(mutex);
    engine->recording = false;
    if (!recorder)
        return {};
    // Whatever has been written is kept, even after a failure.
    try {
        if (failure.empty())
            drainRecording();
        recorder->finish(PendingOutput::Flush::toDisk);
    } catch (const InputError&) {
        recorder.reset();
        throw;
    }
    recorder.reset();
    if (engine->recordingGaps == 0)
        return {};
    return {warning(codes::dropout,
                    "The recording has {} gaps. Close other programs, or raise the interface's buffer size.",
                    engine->recordingGaps.load())};
}

Player::Status Player::status() {
    const Hertz rate = engine->request.rate;
    Status now{
        engine->playing,
        durationOf(programme ? engine->position % (programme->frames + (engine->exhausted ? 1 : 0)) : 0,
                   rate),
        durationOf(programme ? programme->frames : 0, rate)};
    for (std::atomic<float>& peak : engine->peaks)
        now.peaks.push_back(peak.exchange(0));
    now.intensities.resize(engine->intensities.filled());
    engine->intensities.pop(now.intensities);
    now.dropouts = engine->dropouts;

    const auto moment = std::chrono::steady_clock::now();
    if (const std::size_t callbacks = stream ? stream->callbacks() : callbacksSeen + 1;
        std::exchange(callbacksSeen, callbacks) != callbacks)
        lastCallback = moment;
    if (moment - lastCallback > std::chrono::milliseconds(1500))
        now.failure = tr("\"{}\" has stopped playing. Check its cable, its driver and its audio server.",
                         engine->request.device);
    else if (const std::unique_lock lock(mutex, std::try_to_lock); lock)
        now.failure = failure;
    return now;
}

} // namespace ambilab::lab
