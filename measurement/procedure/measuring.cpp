#include "measurement/procedure/measuring.hpp"

#include "dsp/core/statistics.hpp"
#include "dsp/signal/fft.hpp"
#include "dsp/signal/timing_marks.hpp"
#include "measurement/core/version.hpp"
#include "measurement/files/audio_file.hpp"
#include "measurement/procedure/job.hpp"
#include "measurement/procedure/simulated_device.hpp"
#include "measurement/takes/passive_takes.hpp"

#include <algorithm>

namespace ambilab::lab {
namespace {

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

/// Timing marks and sequences are looked for within the usual latency. What is more than that is taken out.
void removeLongLatency(Capture& capture) {
    constexpr Seconds kept{0.2};
    if (capture.latency.value_or(Seconds{}) <= latencyAllowance)
        return;
    const std::size_t surplus = framesIn(*capture.latency - kept, capture.recording.rate);
    capture.recording = excerpt(capture.recording, static_cast<std::ptrdiff_t>(surplus),
                                capture.recording.frames() - surplus);
}

} // namespace

void stage(AudioDevice& device, const Placement& placement) {
    if (auto* simulated = dynamic_cast<SimulatedDevice*>(&device))
        simulated->stage(placement);
}

dsp::Signal onAllOutputs(const Session& session, dsp::Signal signal) {
    signal.channels.resize(jobOf(session).outputs(session).size(),
                           session.rig.loopback ? signal.channels.front() : dsp::Samples(signal.frames()));
    return signal;
}

void requireFitForMeasuring(const AudioDevice& device, const Session& session) {
    if (const std::string mixer = device.facts().mixingDevice; !mixer.empty() && !session.rig.mixingAllowed)
        throw InputError(
            "\"{}\" may mix or resample. In the set-up, choose the card itself, or agree to measure "
            "through this device.",
            mixer);
}

RecordedTake recordStep(AudioDevice& device, const Session& session, const Step& step, Progress& progress,
                        const std::optional<dsp::FilterMatrix>& equalisers) {
    const Placement& placement = step.placement;
    const std::size_t capsules = session.microphone.size();
    dsp::validate(session.sweep, session.rate);
    requireFitForMeasuring(device, session);
    auto [stimulus, repeats, form] =
        placement.isPassive()
            ? Stimulus{dsp::silence(session.rate, 1, framesIn(passiveTakeLength, session.rate))}
            : jobOf(session).stimulus(session, placement.kind);
    const bool isNoise = form == Stimulus::Form::noise;
    const bool timingMarks =
        !session.rig.outputDevice.empty() && !isNoise && !placement.isPassive() && !placement.kind.asStored;
    const std::size_t allowance = framesIn(latencyAllowance * (timingMarks ? 2 : 1), session.rate);
    try {
        requireRoomInMemory(stimulus.frames() * repeats + 4 * allowance, recordedInputs(session).size());
    } catch (const InputError& error) {
        throw InputError("{} Shorten the sweep, or average fewer.", error.what());
    }
    dsp::Signal played = placement.kind.onEachOutput ? onEachInTurn(stimulus, repeats, equalisers)
                                                     : dsp::repeated(stimulus, repeats);
    played = onAllOutputs(session, timingMarks ? dsp::withTimingMarks(played) : played);
    stage(device, placement);
    Capture capture = device.playAndRecord(played, played.frames() + allowance, progress);
    if ((timingMarks || form == Stimulus::Form::sequence) && !placement.kind.onEachOutput)
        removeLongLatency(capture);

    Take take{.step = step.id,
              .name = step.title,
              .placement = placement,
              .repeats = repeats,
              .time = timestamp(),
              .driverDropouts = capture.dropouts,
              .simulated = device.isSimulated(),
              .isNoise = isNoise,
              .timingMarks = timingMarks,
              .isMls = form == Stimulus::Form::sequence,
              .throughMixer = !device.facts().mixingDevice.empty()};
    if (session.rig.loopback && !placement.isPassive())
        take.loopbackChannel = recordedInputs(session).size() - 1;
    if (placement.usesOneCapsuleInput())
        take.channels = {*placement.capsule};
    for (std::size_t c = 0; c < capsules && placement.usesAllCapsuleInputs(); ++c)
        take.channels.push_back(c);
    if (placement.usesNoCapsuleInput() ||
        (placement.arrayHearsSound() && session.referenceMode == ReferenceMode::spareInput))
        take.referenceChannel = capsules;
    return {std::move(take), std::move(capture.recording), std::move(stimulus)};
}

void storeTake(SessionFolder& folder, const RecordedTake& recorded) {
    Take take = recorded.take;
    if (!take.placement.isPassive() && !take.placement.kind.asStored)
        take.stimulus = folder.storeStimulus(recorded.stimulus);
    take.files = {folder.storeRecording(recorded.recording, take.step, take.simulated)};
    folder.addTakes({std::move(take)});
}

} // namespace ambilab::lab
