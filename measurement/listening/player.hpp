#pragma once

#include "dsp/filter/filter_matrix.hpp"
#include "dsp/listening/renderer.hpp"
#include "measurement/core/finding.hpp"
#include "measurement/devices/audio_stream.hpp"
#include "measurement/files/audio_writer.hpp"
#include "measurement/filters/sound_source.hpp"
#include "measurement/listening/playback_engine.hpp"

#include <chrono>
#include <functional>
#include <memory>
#include <mutex>
#include <optional>
#include <span>
#include <string>
#include <thread>
#include <vector>

namespace ambilab::lab {

/// Audio that can be read from any place.
struct Programme {
    RecordingFacts facts;
    std::size_t frames = 0;
    /// As AudioReader's.
    std::function<std::size_t(std::span<float>)> read;
    std::function<void(std::size_t)> seek;
    /// What it was made from, so that another process can make it again.
    std::vector<Path> files;
    std::shared_ptr<const dsp::Signal> signal;
};

Programme programmeOf(const std::vector<Path>& files);
Programme programmeOf(const dsp::Signal& signal, const std::string& name);

/// Plays a programme or the live inputs through the renderer. With no host API in the request nothing sounds,
/// but all else runs. Its calls are for one thread.
class Player {
public:
    /// Throws InputError if the device cannot do it.
    Player(const DeviceRequest& request, std::optional<Programme> played, const dsp::FilterMatrix& toAmbix,
           const dsp::FilterMatrix& toOutputs);
    /// Finishes any recording.
    ~Player();
    Player(const Player&) = delete;
    Player& operator=(const Player&) = delete;

    [[nodiscard]] StreamFacts facts() const { return stream ? stream->facts() : StreamFacts{}; }
    dsp::Renderer& renderer() { return engine->renderer; }
    void play(bool on);
    void seek(double fraction);
    void setLoop(bool on);
    void setVolume(Decibels level);

    /// Of the live inputs, as they come, into a new file that is readable at every moment. Both throw
    /// InputError.
    void startRecording(const Path& file);
    Findings stopRecording();

    struct Status {
        bool playing = false;
        Seconds position;
        Seconds duration;
        std::vector<double>
            peaks; ///< Since the last call, as the intensities: the source's channels, then the outputs.
        std::vector<dsp::Vector> intensities;
        std::size_t dropouts = 0;
        std::string failure; ///< The player is of no more use.
    };
    Status status();

private:
    void serveFiles();
    void fillQueue();
    void drainRecording();

    std::shared_ptr<PlaybackEngine> engine;
    std::optional<Programme> programme;
    std::mutex mutex; ///< For all below, which the thread of serveFiles() shares.
    std::optional<std::size_t> wantedFrame;
    bool awaitingFlush = false;
    bool looping = false;
    std::vector<float> chunk;
    std::optional<AudioWriter> recorder;
    std::string failure;

    std::size_t callbacksSeen = 0;
    std::chrono::steady_clock::time_point lastCallback = std::chrono::steady_clock::now();
    std::optional<AudioStream> stream;
    std::jthread silentClock;
    std::jthread files;
};

} // namespace ambilab::lab
