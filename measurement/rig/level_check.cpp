#include "measurement/rig/level_check.hpp"

#include "dsp/core/statistics.hpp"
#include "measurement/core/log.hpp"
#include "measurement/devices/device_info.hpp"
#include "measurement/procedure/job.hpp"
#include "measurement/procedure/measuring.hpp"
#include "measurement/takes/take_analysis.hpp"

#include <algorithm>

namespace ambilab::lab {
namespace {

// For the loudest take. The highest leaves room for capsules and gains that differ more than the check can
// see.
constexpr Decibels loudestPeak{-4};
constexpr Decibels bestPeak{-9};
constexpr Decibels quietestPeak{-28};
/// A converter's own filter can overshoot what is louder.
constexpr double highestSuggestedAmplitude = 0.9;

/// A job that compares a free field with other takes puts a surface there. Its reflection doubles the
/// pressure, but meets a cardioid that faces the loudspeaker from behind.
double riseAtASurface(const Session& session) {
    const auto has = [&](bool freeField) {
        return std::ranges::any_of(session.job->takeKinds(), [freeField](const TakeKind& kind) {
            return kind.receiver == Receiver::array && kind.inFreeField == freeField && !kind.afterSilence;
        });
    };
    return has(true) && has(false) ? std::max(1.0, 2 * session.microphone.capsules.front().patternCoefficient)
                                   : 1;
}

/// The highest peak of any input once a capsule faces the loudspeaker. The capsules' mean is nearly the same
/// from all directions, so the microphone need not be aimed well now.
double loudestPoseOf(const dsp::Signal& heard, const Session& session) {
    const dsp::Vector source = jobOf(session).sourceDuringLevelCheck().unitVector();
    dsp::Samples peaks;
    for (const dsp::Samples& channel : heard.channels)
        peaks.push_back(dsp::peakOf(channel));
    dsp::Samples gains;
    for (const dsp::Capsule& capsule : session.microphone.capsules)
        gains.push_back(
            std::abs(capsule.patternCoefficient +
                     (1 - capsule.patternCoefficient) * capsule.direction.unitVector().dot(source)));
    const double onAxis = dsp::mean(std::span(peaks).first(gains.size())) / std::max(dsp::mean(gains), 0.25);
    return std::max(dsp::peakOf(peaks), onAxis) * riseAtASurface(session);
}

/// What may still be turned without spoiling the takes that there are.
std::string freeControls(const Session& session) {
    const std::vector<const Take*> takes = session.currentTakes();
    if (!std::ranges::all_of(takes, [](const Take* take) { return take->placement.isElectrical(); }))
        return tr("only the sweep's amplitude, since there are takes already,");
    const bool gainsKnown = !takes.empty() || std::ranges::any_of(session.typedGains, [](Decibels gain) {
        return gain != Decibels{};
    });
    return gainsKnown ? tr("the loudspeaker or the sweep's amplitude, but not the measured gains,")
                      : tr("the loudspeaker, the preamplifiers or the sweep's amplitude");
}

LevelCheck judgeLevel(Decibels peak, const Session& session) {
    const double amplitude = session.sweep.amplitude;
    const double ideal = std::clamp(std::floor(1000 * amplitude * amplitudeRatio(bestPeak - peak)) / 1000,
                                    0.001, highestSuggestedAmplitude);
    if (peak > loudestPeak)
        return {LevelCheck::Verdict::tooLoud,
                tr("Too loud: the loudest take would peak at {:+.0f} dBFS. Turn {} down by {:.0f} dB.",
                   peak.value, freeControls(session), (peak - bestPeak).value),
                ideal};
    if (peak < quietestPeak)
        return {LevelCheck::Verdict::tooQuiet,
                tr("Too quiet: the loudest take would peak at {:.0f} dBFS. Turn {} up by about {:.0f} dB.",
                   peak.value, freeControls(session), (bestPeak - peak).value),
                peak + amplitudeLevel(ideal / amplitude) > quietestPeak ? std::optional(ideal)
                                                                        : std::nullopt};
    return {
        LevelCheck::Verdict::good,
        tr("The level is good: the loudest take will peak near {:.0f} dBFS. Leave the gains as they are from "
           "now on.",
           peak.value),
        {}};
}

/// `audio` is a sweep of the check, with the energy of one of the session's that lasts `played`.
std::optional<Seconds> durationForNoise(const Session& session, const TakeAudio& audio, Seconds played) {
    const auto kinds = session.job->takeKinds();
    const auto kind = std::ranges::find_if(
        kinds, [](const TakeKind& each) { return each.receiver == Receiver::array && each.inFreeField; });
    if (!session.sweep.followsNoise || kind == kinds.end())
        return std::nullopt;
    const Take take{.placement = {*kind}, .channels = consecutiveChannels(0, session.microphone.size())};
    return jobOf(session).sweepDurationFor(
        std::array{&take}, {{take.number, std::make_shared<TakeAnalysis>(analyseTake(take, audio))}}, played);
}

} // namespace

LevelCheck checkLevel(AudioDevice& device, const Session& session, Progress& progress) {
    stage(device, {.direction = jobOf(session).sourceDuringLevelCheck()});
    dsp::SweepSettings sweep = session.sweep;
    sweep.duration = Seconds{0.6};
    sweep.tail = {};
    TakeAudio last;
    const auto peakAt = [&](double amplitude) {
        sweep.amplitude = std::max(amplitude, 1e-5);
        const dsp::Signal stimulus = onAllOutputs(session, dsp::makeSweep(sweep, session.rate));
        dsp::Signal heard =
            device
                .playAndRecord(stimulus, stimulus.frames() + framesIn(latencyAllowance, session.rate),
                               progress)
                .recording;
        if (session.rig.loopback)
            heard.channels.pop_back();
        last = {std::move(heard), dsp::makeSweep(sweep, session.rate)};
        return amplitudeLevel(loudestPoseOf(last.recording, session));
    };

    constexpr Decibels rise{6};
    Decibels level{-30};
    const Decibels firstPeak = peakAt(session.sweep.amplitude * amplitudeRatio(level));
    Decibels peak = firstPeak;
    while (level < Decibels{} && peak + rise < Decibels{-1}) {
        level = level + rise;
        peak = peakAt(session.sweep.amplitude * amplitudeRatio(level));
    }
    logLine("level check", fmt::format("{:.1f} dBFS at first, {:.1f} dBFS with the sweep at {:.0f} dB",
                                       firstPeak.value, peak.value, level.value));
    if (level == Decibels{} && peak - firstPeak < rise)
        return {LevelCheck::Verdict::silent,
                tr("The inputs do not follow the sweep. Check the loudspeaker, the output channel "
                   "and the phantom power."),
                {}};
    LevelCheck check = judgeLevel(peak - level, session);
    if (check.verdict == LevelCheck::Verdict::good)
        check.duration = durationForNoise(session, last, sweep.duration * std::pow(amplitudeRatio(level), 2));
    if (check.duration)
        check.message += " " + tr("For this noise, each sweep will last {:g} s.", check.duration->value);
    return check;
}

} // namespace ambilab::lab
