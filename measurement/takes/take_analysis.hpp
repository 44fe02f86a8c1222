#pragma once

#include "dsp/core/progress.hpp"
#include "dsp/signal/steady_noise.hpp"
#include "measurement/session/session_folder.hpp"
#include "measurement/takes/response.hpp"
#include "measurement/takes/take_timing.hpp"

#include <map>

namespace ambilab::lab {

struct ChannelFacts {
    double peak = 0;
    std::size_t clippedSamples = 0;
    std::optional<Seconds> zerosAt;
    bool isCopy = false;   ///< Of another channel, or a mix of others.
    bool responds = false; ///< Its response stands out of the noise at all.
};

/// Clipping and gaps are looked for in a recording, but not in an impulse response.
ChannelFacts factsOf(const dsp::Samples& channel, Hertz rate, bool isRecording);

/// A sound recording can touch full scale with a sample or two.
inline constexpr std::size_t fewestClippedSamples = 4;
/// So little of a sweep's end lies within its fade.
inline constexpr Seconds harmlessMissingEnd = milliseconds(5);

inline constexpr Hertz distortionFrequency{1000};

/// All that results and checks need of a take, so that its recording can be let go.
struct TakeAnalysis {
    std::optional<Response> inputs; ///< One channel per entry of Take::channels.
    std::optional<Response> reference;
    std::optional<dsp::ChannelSpectra> steady; ///< For a take of noise, in place of both.
    std::vector<ChannelFacts> facts;           ///< For the inputs, then for the reference.
    Band band;                                 ///< What the stimulus covers.
    std::optional<dsp::Reflection> reflection;
    std::optional<dsp::Reflection> closeEcho; ///< Too early for any window to cut it away.
    std::optional<Seconds> disturbance;       ///< Where in the sweep its repeats differ by a burst.
    /// For rooms and loudspeakers: the inputs' whole responses. With a loopback they start 10 ms before its
    /// pulse; for
    /// loudspeakers, when the first sweep was sent. For a passive take: the recording itself.
    dsp::Signal whole;
    std::size_t period = 1; ///< The frames from one sweep to the next.
    TimingFacts timing;
    Decibels distortion{-300};
    /// In a free field, in the order of `facts`: the harmonics' share at `distortionFrequency`. May be empty.
    std::vector<double> thdPerChannel;
    double stimulusPeak = 0;               ///< Of a sweep.
    std::optional<Decibels> signalToNoise; ///< Of main(); see NoiseFacts.
    Seconds missingEnd;                    ///< How much of the sweep came after the recording had ended.

    /// The inputs or, in a take without any, the reference. Not for a take of noise, nor a passive one.
    [[nodiscard]] const Response& main() const { return inputs ? *inputs : *reference; }
};

/// A recording at another rate than the session's is resampled, and that is noted as a fault.
TakeAnalysis analyseTake(const Take& take, const TakeAudio& audio, std::optional<Hertz> sessionRate = {});

/// By take number. Copies are cheap, and can go to other threads.
using Analyses = std::map<std::size_t, std::shared_ptr<const TakeAnalysis>>;

/// Adds the takes in use that `known` lacks.
Analyses analyseSession(const Path& folder, const Session& session, Progress& progress, Analyses known = {});

/// The longest common window that ends before the first strong reflection of each of these takes.
dsp::TimeWindow automaticWindow(std::span<const Take* const> takes, const Analyses& analyses);

} // namespace ambilab::lab
