#include "measurement/procedure/measuring.hpp"

#include "dsp/core/statistics.hpp"
#include "dsp/signal/fft.hpp"
#include "dsp/signal/mls.hpp"
#include "dsp/signal/steady_noise.hpp"
#include "dsp/signal/timing_marks.hpp"
#include "measurement/core/version.hpp"
#include "measurement/files/audio_file.hpp"

#include <algorithm>

namespace ambilab::lab {
namespace {

/// Recording goes on for this long after the tail, which covers the latency of any usual interface.
constexpr Seconds latencyAllowance{0.3};

/// A capsule aimed at the loudspeaker gets 2 dB more than any from the front, and some headroom is wanted on
/// top.
constexpr Decibels loudestPeak{-4};
constexpr Decibels bestPeak{-9};
constexpr Decibels quietestPeak{-30};

double loudest(const dsp::Signal& signal) {
    double peak = 0;
    for (const dsp::Samples& channel : signal.channels)
        peak = std::max(peak, dsp::peakOf(channel));
    return peak;
}

dsp::Signal stimulusFor(const Session& session, TakeKind kind) {
    dsp::SweepSettings sweep = session.sweep;
    dsp::validate(sweep, session.rate);
    if (session.absorption.useNoise)
        return dsp::makePinkNoise(sweep.band, sweep.duration * real(session.repeats), sweep.amplitude,
                                  session.rate);
    // A sequence's recording has peaks far above its mean, unlike a sweep's.
    if (kind == TakeKind::room && session.room.useMls)
        return dsp::makeMls(framesIn(sweep.tail + latencyAllowance, session.rate), sweep.amplitude / 2,
                            session.rate);
    if (kind == TakeKind::preamp)
        sweep.amplitude *= amplitudeRatio(session.preampSweepLevel);
    const dsp::Signal stimulus = dsp::makeSweep(sweep, session.rate);
    // The background is recorded for as long as a sweep lasts. The sweep after it gives the level to compare
    // with.
    const std::size_t silence =
        kind == TakeKind::background ? framesIn(sweep.duration + Seconds{0.5}, session.rate) : 0;
    return excerpt(stimulus, -static_cast<std::ptrdiff_t>(silence), silence + stimulus.frames());
}

/// The same signal for the loudspeaker and for a loopback. Of several loudspeakers, only the first gets it.
dsp::Signal onAllOutputs(const Session& session, dsp::Signal signal) {
    signal.channels.resize(playedOutputs(session).size(),
                           session.rig.loopback ? signal.channels.front() : dsp::Samples(signal.frames()));
    return signal;
}

/// The stimulus on one output after another.
dsp::Signal onEachInTurn(const dsp::Signal& stimulus, std::size_t outputs,
                         const std::optional<dsp::FilterMatrix>& equalisers) {
    dsp::Signal all{stimulus.rate, {}};
    for (std::size_t n = 0; n < outputs; ++n) {

        dsp::Samples channel = equalisers ? dsp::convolve(stimulus.channels.front(), equalisers->filter(n, n))
                                          : stimulus.channels.front();
        if (dsp::peakOf(channel) > 1)
            throw InputError("Loudspeaker {} needs so much boost that its sweep would clip. Lower the "
                             "amplitude below {:.2f}, and measure again.",
                             n + 1, dsp::peakOf(stimulus.channels.front()) / dsp::peakOf(channel));
        all.channels.push_back(dsp::excerpt({stimulus.rate, {channel}},
                                            -static_cast<std::ptrdiff_t>(n * stimulus.frames()),
                                            outputs * stimulus.frames())
                                   .channels.front());
    }
    return all;
}

std::size_t repeatsFor(const Session& session, TakeKind kind, const dsp::Signal& stimulus) {
    if (jobOf(kind) == Job::loudspeakers)
        return session.loudspeakers.layout.size();
    if (kind == TakeKind::room && session.room.useMls)
        return std::min(mostRepeats,
                        1 + static_cast<std::size_t>(std::ceil(session.sweep.duration *
                                                               real(session.repeats) / stimulus.duration())));
    return session.absorption.useNoise || kind == TakeKind::background ? 1 : session.repeats;
}

LevelCheck judgeLevel(Decibels peak, double amplitude) {
    const double ideal = std::floor(1000 * amplitude * amplitudeRatio(bestPeak - peak)) / 1000;
    if (peak > loudestPeak)
        return {LevelCheck::Verdict::tooLoud,
                tr("Too loud: the sweep would peak at {:+.0f} dBFS. Turn the preamplifiers "
                   "or the loudspeaker down by {:.0f} dB, or lower the amplitude.",
                   peak.value, (peak - bestPeak).value),
                std::max(ideal, 0.001)};
    if (peak < quietestPeak)
        return {LevelCheck::Verdict::tooQuiet,
                tr("Too quiet: the sweep peaks at {:.0f} dBFS. Turn the loudspeaker or the "
                   "preamplifiers up by about {:.0f} dB.",
                   peak.value, (bestPeak - peak).value),
                {}};
    return {LevelCheck::Verdict::good,
            tr("The level is good: the sweep peaks at {:.0f} dBFS. Leave the gains as they are from now on.",
               peak.value),
            {}};
}

} // namespace

RecordedTake recordStep(AudioDevice& device, const Session& session, const Step& step, Progress& progress,
                        const std::optional<dsp::FilterMatrix>& equalisers) {
    const Placement& placement = step.placement;
    const std::size_t capsules = session.microphone.size();
    const bool isNoise = session.absorption.useNoise;
    dsp::Signal stimulus = stimulusFor(session, placement.kind);
    const std::size_t repeats = repeatsFor(session, placement.kind, stimulus);
    const bool timingMarks = !session.rig.outputDevice.empty() && !isNoise;
    const std::size_t allowance = framesIn(latencyAllowance * (timingMarks ? 2 : 1), session.rate);
    try {
        requireRoomInMemory(stimulus.frames() * repeats + 4 * allowance, recordedInputs(session).size());
    } catch (const InputError& error) {
        throw InputError("{} Shorten the sweep, or average fewer.", error.what());
    }
    dsp::Signal played = jobOf(placement.kind) == Job::loudspeakers
                             ? onEachInTurn(stimulus, repeats, equalisers)
                             : dsp::repeated(stimulus, repeats);
    played = onAllOutputs(session, timingMarks ? dsp::withTimingMarks(played) : played);
    device.stage(placement);
    Capture capture = device.playAndRecord(played, played.frames() + allowance, progress);

    Take take{.step = step.id,
              .name = step.title,
              .placement = placement,
              .repeats = repeats,
              .time = timestamp(),
              .driverDropouts = capture.dropouts,
              .simulated = device.isSimulated(),
              .isNoise = isNoise,
              .timingMarks = timingMarks,
              .isMls = placement.kind == TakeKind::room && session.room.useMls};
    if (session.rig.loopback)
        take.loopbackChannel = recordedInputs(session).size() - 1;
    if (placement.kind == TakeKind::preamp)
        take.channels = {*placement.capsule};
    for (std::size_t c = 0; c < capsules && placement.arrayHearsSound(); ++c)
        take.channels.push_back(c);
    if (placement.kind == TakeKind::reference ||
        (placement.arrayHearsSound() && session.referenceMode == ReferenceMode::spareInput))
        take.referenceChannel = capsules;
    return {std::move(take), std::move(capture.recording), std::move(stimulus)};
}

void storeTake(SessionFolder& folder, RecordedTake recorded) {
    recorded.take.stimulus = folder.storeStimulus(recorded.stimulus);
    recorded.take.files = {
        folder.storeRecording(recorded.recording, recorded.take.step, recorded.take.simulated)};
    folder.addTakes({std::move(recorded.take)});
}

LevelCheck checkLevel(AudioDevice& device, const Session& session, Progress& progress) {
    device.stage({.direction = session.job == Job::absorption ? dsp::back : dsp::front});
    dsp::SweepSettings sweep = session.sweep;
    sweep.duration = Seconds{0.6};
    sweep.tail = {};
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
        return amplitudeLevel(loudest(heard));
    };

    constexpr Decibels rise{6};
    Decibels level{-30};
    const Decibels firstPeak = peakAt(session.sweep.amplitude * amplitudeRatio(level));
    Decibels peak = firstPeak;
    while (level < Decibels{} && peak + rise < Decibels{-1}) {
        level = level + rise;
        peak = peakAt(session.sweep.amplitude * amplitudeRatio(level));
    }
    if (level == Decibels{} && peak - firstPeak < rise)
        return {LevelCheck::Verdict::silent,
                tr("The inputs do not follow the sweep. Check the loudspeaker, the output channel "
                   "and the phantom power."),
                {}};
    return judgeLevel(peak - level, session.sweep.amplitude);
}

} // namespace ambilab::lab
