#include "measurement/room/take_checks.hpp"

#include "dsp/room/recording.hpp"
#include "measurement/room/codes.hpp"
#include "measurement/room/take_kinds.hpp"
#include "measurement/takes/take_checks.hpp"

#include <algorithm>
#include <cmath>
#include <span>

namespace ambilab::lab {

namespace {

constexpr Seconds longestRoomTail{20};

Finding shortCapture(const Session& session, Seconds reverberation) {
    Finding finding = warning(codes::truncated,
                              "The recording ends before the sound has decayed: the reverberation time is "
                              "about {:.1f} s. Increase the capture length, and measure again.",
                              reverberation.value);
    // The bass often rings longer than the whole.
    constexpr double reserve = 1.2;
    if (const Seconds needed = std::min(Seconds{std::ceil(reserve * reverberation.value)}, longestRoomTail);
        needed > session.sweep.tail)
        finding.repair = {tr("Set the capture length to {:g} s", needed.value),
                          [needed](Session& changed) { changed.sweep.tail = needed; },
                          tr("The next takes are longer. Measure this position again.")};
    return finding;
}

Findings checkRoomTake(const Session& session, const Take& take, const TakeAnalysis& analysis) {
    const bool isBang = take.placement.kind == roomBangTake;
    const bool isRaw = isBang || take.placement.kind == interruptedNoiseTake;
    if (!isRaw && take.placement.kind != roomTake)
        return {};
    const Hertz rate = analysis.whole.rate;
    std::span<const double> decay = analysis.whole.channels.front();
    Findings findings;
    if (isRaw) {
        const dsp::RecordingContents contents = dsp::examineRecording(decay, rate);
        if (contents.excitation != (isBang ? dsp::Excitation::impulse : dsp::Excitation::interruptedNoise)) {
            findings.push_back(
                isBang
                    ? error(codes::silent,
                            "No impulse was recorded. Press Measure, then burst the balloon and keep still.")
                    : error(codes::silent, "No decay of the noise was recorded. Check the loudspeaker, raise "
                                           "its level, or increase the capture length."));
            findings.back().hopeless = true;
            return findings;
        }
        if (take.driverDropouts > 0)
            findings.push_back(
                error(codes::dropout,
                      "The audio driver reported {} dropouts. Close other programs or raise the interface's "
                      "buffer size, and measure again.",
                      take.driverDropouts));
        if (std::ranges::max(analysis.facts, {}, &ChannelFacts::clippedSamples).clippedSamples >=
            fewestClippedSamples)
            findings.push_back(warning(
                codes::clipped, "The recording is clipped, so only what follows that is used. Lower the "
                                "gain, or move the source away, and measure again."));
        const dsp::RoomEvent& event = contents.events.front();
        decay = decay.first(event.end).subspan(std::max(event.first, event.switchOff));
    }
    if (const std::optional<Seconds> time = dsp::timeOfCutDecay(decay, rate))
        findings.push_back(shortCapture(session, *time));
    return findings;
}

} // namespace

Findings checkRoomTakes(const Session& session, const std::vector<const Take*>& takes,
                        const Analyses& analyses) {
    Findings findings;
    for (const Take* take : takes)
        for (const Finding& finding : checkRoomTake(session, *take, *analyses.at(take->number)))
            findings.push_back(about(*take, finding));
    return findings;
}

} // namespace ambilab::lab
