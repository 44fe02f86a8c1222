#pragma once

#include "dsp/core/units.hpp"
#include "dsp/signal/signal.hpp"
#include "dsp/signal/sweep.hpp"
#include "measurement/takes/response.hpp"

#include <optional>
#include <span>
#include <vector>

namespace ambilab::lab {

// The parts of a take's analysis that concern time.

/// How the recorder's time compares with the player's. Drifts are shares: 1e-4 is a recording 100 ppm too
/// long.
struct TimingFacts {
    std::optional<Hertz> foreignRate;  ///< Of a file that had to be resampled to the stimulus's rate.
    std::optional<double> speedError;  ///< So large that the response is smeared.
    std::optional<double> markedDrift; ///< From the timing marks. It is removed up to `largestDrift`.
    Seconds apparentDelayPerNeper;     ///< Of the response: the chain's own, plus the drift times the next.
    Seconds sweepTimePerNeper;
    std::optional<double> smearingDrift; ///< So large that the response itself shows it.
    bool isChirp = false;                ///< The response is a sweep itself: another one was played.
    std::optional<Seconds> lateBy;       ///< The recording began after the sweep. It has been moved.
    bool severalSweeps = false;          ///< More than were meant. One of them is used.
    std::optional<Seconds> breakAt;      ///< Where frames seem to be missing.
    std::optional<Seconds>
        loopbackDelay; ///< The interface's own latency; none if no sweep came through a loopback.
};

inline constexpr double largestDrift = 205e-6; ///< 200 ppm, and room for the error of measuring it.

/// Measures the drift between a take's timing marks, takes it out, and cuts the marks off. `clearest` is the
/// channel to look for them in.
dsp::Signal withoutTimingMarks(const dsp::Signal& recording, std::size_t clearest, std::size_t stimulusFrames,
                               TimingFacts& facts);

/// The sweeps of one take as they were recorded, and their response.
struct RecordedSweeps {
    const dsp::Signal& recording;
    const dsp::Signal& sweep;
    const dsp::SweepOutline& outline;
    std::size_t count;
    const Response& response;
    double responseEnergy; ///< Of the whole response, of which `response` is a stretch.
};

/// Looks for missing frames, and for a recording that runs at the wrong speed.
void findBrokenTime(const RecordedSweeps& sweeps, TimingFacts& facts);

/// Reads the slope of the response's group delay from 800 Hz to 8 kHz, and looks whether a drift has smeared
/// it.
void findDrift(const Response& response, const dsp::SweepOutline& outline, TimingFacts& facts);

/// Looks in one channel's response for a recording that began after its sweep, or holds more sweeps than
/// `count`. If so it mends the recording, which must then be deconvolved again, and returns true.
bool mendSweeps(dsp::Signal& recording, std::span<const double> response, std::size_t lead,
                const dsp::Signal& sweep, const dsp::SweepOutline& outline, std::size_t count,
                TimingFacts& facts);

/// To a fraction of a frame; none if no sweep came through.
std::optional<Seconds> delayOfLoopback(const Response& loopback, Band covered);

/// The channels in falling order of their power.
std::vector<std::size_t> loudestChannels(const dsp::Signal& signal);

/// What is left of the sweep's band after a late start.
Band bandHeard(const dsp::SweepOutline& outline, const TimingFacts& facts, Hertz rate);

} // namespace ambilab::lab
