#include "measurement/takes/sweep_files.hpp"

#include "dsp/core/statistics.hpp"
#include "dsp/room/level_history.hpp"
#include "dsp/room/recorder_gain.hpp"
#include "dsp/room/recording.hpp"
#include "dsp/room/sweep_search.hpp"
#include "dsp/signal/deconvolution.hpp"
#include "dsp/signal/resampling.hpp"
#include "dsp/signal/sweep_arrivals.hpp"
#include "dsp/signal/sweep_faults.hpp"
#include "measurement/core/notices.hpp"
#include "measurement/devices/settings.hpp"
#include "measurement/takes/take_checks.hpp"
#include "measurement/takes/take_timing.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace ambilab::lab {

void writeSweepFile(const dsp::SweepSettings& settings, Hertz rate, const Path& output, SampleFormat format) {
    const dsp::Signal sweep = dsp::makeSweep(settings, rate);
    writeAudio(output, sweep, format);
    if (sweep.frames() > mostFramesInMemory)
        aboutFile(output, [&] {
            notify(warning(
                codes::tooLong,
                "ambilab cannot deconvolve a sweep this long. At this rate a recording may last {:.1f} s.",
                durationOf(mostFramesInMemory, rate).value));
        });
}

namespace {

/// A measured error of speed within this share of the ratio of two sample rates is taken to be that ratio.
constexpr double rateTolerance = 0.015;
/// A correction counts as right if it raises the response's peak this much.
constexpr double leastGainOfCorrection = 1.4;

/// In a simulated room, clipping 5 % of the samples moved the decay times by 3 %, and 20 % moved them by 9 %.
constexpr double mostClippedShare = 0.1;
/// The harmonics of what a sweep plays below this leave the treble's noise alone.
constexpr Hertz highestOfSweepsBass{1000};

/// A recording and its sweep, judged by the loudest channel as a session's take is.
struct Examined {
    TakeAnalysis analysis;
    dsp::Samples response; ///< Of that channel, from zero delay on.
    std::optional<dsp::Deconvolver> deconvolver;
    bool heard = false;
    dsp::SweepOutline outline;
    Seconds latency;
};

/// The recording is mended where it began late or holds several sweeps.
Examined examine(dsp::Signal& recording, std::size_t loudest, const dsp::Signal& sweep) {
    const Hertz rate = recording.rate;
    const dsp::SweepOutline outline = dsp::outlineOf(sweep);
    Examined result;
    TimingFacts& timing = result.analysis.timing;
    const auto deconvolve = [&] {
        result.deconvolver.reset();
        result.response = {};
        result.deconvolver.emplace(sweep.channels.front(), recording.frames())
            .findResponse(recording.channels[loudest], result.response);
    };
    deconvolve();
    if (mendSweeps(recording, result.response, result.deconvolver->lead(), sweep, outline, 1, timing))
        deconvolve();
    result.analysis.band = bandHeard(outline, timing, rate);
    const double energy = dsp::meanSquare(result.response) * real(result.response.size());
    dsp::Signal responses{rate, {}};
    result.response.erase(result.response.begin(),
                          result.response.begin() + static_cast<std::ptrdiff_t>(result.deconvolver->lead()));
    responses.channels.push_back(std::move(result.response));

    const Response response = cutResponse(responses, 0, Seconds{});
    result.analysis.missingEnd =
        std::max(Seconds{}, response.latency + durationOf(outline.end, rate) - recording.duration());
    result.outline = outline;
    result.latency = response.latency;
    findDrift(response, outline, timing);
    // The timing is judged on one channel, which is lent for that: a copy would be large.
    dsp::Signal one{rate, {{}}};
    std::swap(one.channels.front(), recording.channels[loudest]);
    findBrokenTime({one, sweep, outline, 1, response, energy}, timing);
    // A long reverberation has no peak that stands out of its whole.
    result.heard = dsp::standsOutOfNoise(responses.channels.front()) ||
                   std::ranges::any_of(dsp::latencyBySlice(one.channels.front(), sweep, outline),
                                       &dsp::SliceLatency::heard);
    std::swap(one.channels.front(), recording.channels[loudest]);
    result.response = std::move(responses.channels.front());
    return result;
}

/// The sweep as it must have been played, and the warning that says so; none if that cannot be told.
std::optional<std::pair<dsp::Signal, Finding>> sweepAsPlayed(const dsp::Signal& sweep,
                                                             const TimingFacts& timing) {
    if (timing.smearingDrift && !timing.speedError)
        return std::pair(dsp::stretched(sweep, 1 + *timing.smearingDrift),
                         warning(codes::clockDrift,
                                 "The recorder's clock drifts by {:+.0f} ppm relative to the player's. That "
                                 "has been corrected.",
                                 *timing.smearingDrift * 1e6));
    for (const Hertz played : standardRates)
        for (const double ratio : {sweep.rate / played, played / sweep.rate})
            if (timing.speedError && ratio != 1 &&
                std::abs((1 + *timing.speedError) / ratio - 1) < rateTolerance) {
                dsp::Signal slowed = dsp::resampled(sweep, sweep.rate * ratio);
                slowed.rate = sweep.rate;
                return std::pair(slowed,
                                 warning(codes::rateMismatch,
                                         "The sweep was played at {:g} Hz, not at its own {:g} Hz, and the "
                                         "response is corrected for that. If it was the recorder that ran at "
                                         "another rate than its file says, all times are {:.1f} % off.",
                                         std::round(sweep.rate.value / ratio), sweep.rate.value,
                                         std::abs(ratio - 1) * 100));
            }
    return std::nullopt;
}

Findings checkChannels(const dsp::Signal& recording, const dsp::Signal& sweep,
                       std::vector<ChannelFacts>& facts) {
    Findings findings;
    for (const dsp::Samples& channel : recording.channels) {
        const ChannelFacts& own =
            facts.emplace_back(factsOf(channel, recording.rate, channel != sweep.channels.front()));
        if (own.peak == 0)
            findings.push_back(
                warning(codes::silent, "Channel {} of the recording is silent.", facts.size()));
        else if (own.clippedSamples >= fewestClippedSamples)
            findings.push_back(
                warning(codes::clipped, "Channel {} of the recording is clipped.", facts.size()));
    }
    return findings;
}

/// Adds a warning if the recorder has changed its gain.
ResponseMarks marksOfResponse(const Examined& examined, const dsp::Signal& recording, std::size_t loudest,
                              Findings& findings) {
    const Hertz rate = recording.rate;
    std::size_t sounding = 0;
    for (const dsp::Samples& channel : recording.channels)
        sounding = std::max(sounding, dsp::withoutSilentEnd(channel).size());
    const dsp::SweepOutline& outline = examined.outline;
    const TimingFacts& timing = examined.analysis.timing;
    ResponseMarks marks{examined.analysis.band, durationOf(sounding, rate) - durationOf(outline.end, rate),
                        outline.secondHarmonicLead, !timing.isChirp && !timing.speedError};
    const std::size_t start = framesIn(examined.latency, rate) + outline.start;
    const double bassOctaves = std::log2(std::min(highestOfSweepsBass, outline.band.high) / outline.band.low);
    if (marks.isSound && bassOctaves > 0 &&
        dsp::gainFallsDuring(recording.channels[loudest], rate, start,
                             start + framesIn(outline.secondHarmonicLead * bassOctaves, rate))) {
        // The gain is about steady for as long as the sweep keeps it down.
        marks.recorded = std::min(marks.recorded, examined.latency);
        findings.push_back(warning(
            codes::gainControl, "The recorder lowered its gain during the sweep. The part after the sweep's "
                                "end is marked as unusable, so the high bands will have no decay times. "
                                "Switch off the automatic gain control and the limiter, and record again."));
    }
    return marks;
}

} // namespace

DeconvolvedRecording deconvolveRecording(dsp::Signal recorded, dsp::Signal stimulus) {
    const std::size_t frames = recorded.frames();
    const std::size_t loudest = loudestChannels(recorded).front();

    std::vector<ChannelFacts> facts;
    Findings findings = checkChannels(recorded, stimulus, facts);
    const bool otherwiseSound =
        facts[loudest].peak > 0 && facts[loudest].clippedSamples < fewestClippedSamples;
    Examined examined = examine(recorded, loudest, stimulus);
    if (const auto played = sweepAsPlayed(stimulus, examined.analysis.timing)) {
        const double before = dsp::peakOf(examined.response);
        const TimingFacts earlier = examined.analysis.timing;
        examined = {};
        examined = examine(recorded, loudest, played->first);
        if (dsp::peakOf(examined.response) > leastGainOfCorrection * before)
            findings.push_back(played->second);
        else
            examined = examine(recorded, loudest, stimulus);
        examined.analysis.timing.severalSweeps |= earlier.severalSweeps;
        if (earlier.lateBy)
            examined.analysis.timing.lateBy = earlier.lateBy;
    }
    stimulus = {};
    examined.analysis.facts = facts;
    append(findings, checkSweepFit(examined.analysis, 0, otherwiseSound));
    if (findings.empty() && !examined.heard)
        findings.push_back(warning(
            codes::silent, "No response stands out of the noise. Is this a recording of that sweep?"));
    ResponseMarks marks = marksOfResponse(examined, recorded, loudest, findings);
    if (real(facts[loudest].clippedSamples) >
            mostClippedShare * real(examined.outline.end - examined.outline.start) ||
        std::ranges::count(findings, codes::dropout, &Finding::code) > 0)
        marks.isSound = false;
    // The user has asked for the responses, whatever they are worth.
    for (Finding& finding : findings)
        finding.severity = Severity::warning;

    // Each response takes the place of its recording, and one transform's memory serves all.
    dsp::Samples& room = examined.response;
    const auto keep = [&](dsp::Samples& channel, std::size_t lead) {
        channel.resize(frames);
        std::ranges::copy(std::span(room).subspan(lead, frames), channel.begin());
    };
    keep(recorded.channels[loudest], 0);
    for (dsp::Samples& channel : recorded.channels)
        if (&channel != &recorded.channels[loudest]) {
            examined.deconvolver->findResponse(channel, room);
            keep(channel, examined.deconvolver->lead());
        }
    return {std::move(recorded), marks, std::move(findings)};
}

Findings deconvolveFile(std::span<const Path> recording, const Path& sweep, const Path& output,
                        SampleFormat format) {
    dsp::Signal stimulus = readSweep(sweep);
    dsp::Signal recorded = readAudio(recording);
    requireSameRate(recording.front(), recorded.rate, sweep, stimulus.rate);
    Findings findings;
    if (dsp::sweepDirection(stimulus.channels.front()) < 0 &&
        dsp::sweepDirection(recorded.channels[loudestChannels(recorded).front()]) > 0) {
        stimulus.channels.front() = dsp::sweepOfInverseFilter(stimulus.channels.front());
        findings.push_back(
            warning(codes::otherSweep,
                    "The recorded sweep rises and the given one falls, so that is taken for its inverse "
                    "filter. The response's level and delay are arbitrary."));
    }
    const DeconvolvedRecording result = deconvolveRecording(std::move(recorded), std::move(stimulus));
    append(findings, result.warnings);
    for (Finding& finding : findings)
        finding.take = recording.front().string();
    append(findings,
           clippedOutput(output, writeAudio(output, result.responses, format, tagsWith(result.marks))));
    return findings;
}

} // namespace ambilab::lab
