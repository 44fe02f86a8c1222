#pragma once

#include "dsp/core/progress.hpp"
#include "dsp/signal/steady_noise.hpp"
#include "measurement/session/session_folder.hpp"

#include <map>

namespace ambilab::lab {

/// The stretch of an impulse response that any time window can reach.
struct Response {
    dsp::Signal around;     ///< From `longestWindowBefore` the direct sound to `longestWindowAfter` it.
    std::size_t direct = 0; ///< The frame of the direct sound's peak in `around`.
    dsp::Signal noise;      ///< A stretch with nothing but noise; may have no frames.
    Seconds latency;        ///< Of the direct sound in the whole response.

    [[nodiscard]] std::vector<dsp::Spectrum> spectra(dsp::TimeWindow window,
                                                     const dsp::FrequencyGrid& grid) const {
        return dsp::windowedSpectra(around, direct, window, grid);
    }
    /// Per channel and bin, the mean power that noise adds to spectra(). Zero if it is not known.
    [[nodiscard]] std::vector<dsp::Samples> noisePower(dsp::TimeWindow window,
                                                       const dsp::FrequencyGrid& grid) const;
};

struct ChannelFacts {
    double peak = 0;
    std::size_t clippedSamples = 0;
    std::optional<Seconds> zerosAt;
};

/// All that results and checks need of a take, so that its recording can be let go.
struct TakeAnalysis {
    std::optional<Response> inputs; ///< One channel per entry of Take::channels.
    std::optional<Response> reference;
    std::optional<dsp::ChannelSpectra> steady; ///< For a take of noise, in place of both.
    std::vector<ChannelFacts> facts;           ///< For the inputs, then for the reference.
    Band band;                                 ///< What the stimulus covers.
    std::optional<dsp::Reflection> reflection;
    std::optional<Seconds> disturbance; ///< Where in the sweep its repeats differ by a burst.
    Seconds missingEnd;                 ///< How much of the sweep came after the recording had ended.

    /// The inputs or, in a take without any, the reference. Not for a take of noise.
    [[nodiscard]] const Response& main() const { return inputs ? *inputs : *reference; }
};

TakeAnalysis analyseTake(const Take& take, const TakeAudio& audio);

/// By take number. Copies are cheap, and can go to other threads.
using Analyses = std::map<std::size_t, std::shared_ptr<const TakeAnalysis>>;

/// Adds the current takes that `known` lacks.
Analyses analyseSession(const Path& folder, const Session& session, Progress& progress, Analyses known = {});

/// The longest common window that ends before the first strong reflection of each of these takes.
dsp::TimeWindow automaticWindow(std::span<const Take* const> takes, const Analyses& analyses);

/// A grid that holds this window, and on which filters of this length can be designed and judged.
dsp::FrequencyGrid gridFor(Hertz rate, dsp::TimeWindow window, std::size_t taps = 0);

} // namespace ambilab::lab
