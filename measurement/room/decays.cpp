#include "measurement/room/decays.hpp"

#include "dsp/room/level_history.hpp"
#include "dsp/room/onset.hpp"
#include "dsp/room/recorder_gain.hpp"
#include "dsp/room/repeats.hpp"
#include "measurement/room/codes.hpp"

#include <algorithm>
#include <span>
#include <utility>
#include <vector>

namespace ambilab::lab {

namespace {

/// A converter's filter rings for this long after it has clipped.
constexpr Seconds recoveryFromClipping = milliseconds(5);
/// In power. A decay of noise that ends this far above the usual one would cut all others short.
constexpr double loudestEndOfDecay = 10;
/// Against its start. This is all that T30 needs.
constexpr double endOfWholeDecay = 1e-5;

using SpeechTransfer = std::optional<std::array<dsp::Modulation, dsp::speechOctaves>>;

void withholdAll(RoomResult& result, int perOctave, dsp::BandLimit limit, Finding why) {
    result.bands = dsp::withheldBands(result.response.covered, result.response.sound.rate, perOctave, limit);
    result.findings.push_back(std::move(why));
}

/// The frame after the event's last clipped one; 0 for none.
std::size_t endOfClipping(const RoomResponse& response, const dsp::RoomEvent& event) {
    std::size_t end = 0;
    for (const Seconds time : response.clippedAt)
        if (const std::size_t frame = framesIn(time, response.sound.rate);
            frame > event.first && frame <= event.end)
            end = frame + framesIn(recoveryFromClipping, response.sound.rate);
    return end;
}

void noteLeftOut(RoomResult& result, std::size_t sounds) {
    if (sounds > result.decays)
        result.findings.push_back(warning(codes::decaysLeftOut,
                                          "The recording holds {} impulses, and the figures use {} of them. "
                                          "The others are weak, clipped, cut short or disturbed.",
                                          sounds, result.decays));
}

void measureNoise(RoomResult& result, std::vector<dsp::RoomEvent> events, int perOctave) {
    const RoomResponse& response = result.response;
    for (dsp::RoomEvent& event : events)
        event.switchOff = std::clamp(endOfClipping(response, event), event.switchOff, event.end);
    const auto powerAtEnd = [&](const dsp::RoomEvent& event) {
        const std::size_t block = framesIn(milliseconds(50), response.sound.rate);
        const auto decay =
            std::span(response.sound.channels.front()).first(event.end).subspan(event.switchOff);
        const dsp::Samples powers = dsp::blockPowers(decay, block);
        return powers.empty()
                   ? 1
                   : std::max(dsp::quietestPower(powers) / (powers.front() + 1e-300), endOfWholeDecay);
    };
    std::ranges::sort(events, {}, powerAtEnd);
    std::erase_if(events,
                  [&, usual = powerAtEnd(events[(events.size() - 1) / 2])](const dsp::RoomEvent& event) {
                      return powerAtEnd(event) > loudestEndOfDecay * usual;
                  });
    result.decays = events.size();
    result.bands = dsp::noiseDecayParameters(response.sound.channels.front(), response.sound.rate, events,
                                             response.covered, perOctave);
    result.findings.push_back(warning(codes::interruptedNoise,
                                      "This is interrupted noise, which gives only reverberation times. The "
                                      "EDT, clarity, STI and reflections need a sweep or an impulse."));
}

/// One impulse response within a recording.
struct Bang {
    dsp::RoomEvent event;
    dsp::Signal sound;
    dsp::Onset onset;
    dsp::UsablePart usable;
    bool clipped = false;

    [[nodiscard]] bool isSpoilt() const { return usable.first > onset.frame; }
};

Bang bangAt(const RoomResponse& response, const dsp::RoomEvent& event) {
    const Hertz rate = response.sound.rate;
    Bang bang{event,
              excerpt(response.sound, static_cast<std::ptrdiff_t>(event.first), event.end - event.first)};
    const dsp::Samples& pressure = bang.sound.channels.front();
    bang.onset = dsp::onsetOf(pressure, rate);
    if (const std::optional<ResponseMarks>& marks = response.marks)
        bang.usable.recorded = {marks->band.high, marks->recorded - durationOf(event.first, rate),
                                marks->perOctave};
    bang.usable.first = std::max(endOfClipping(response, event), event.first) - event.first;
    bang.clipped = bang.isSpoilt();
    // A limiter cannot duck the start of a response that was deconvolved from a sweep.
    if (const auto end = response.marks
                             ? std::nullopt
                             : dsp::endOfDucking(std::span(pressure).subspan(bang.onset.frame), rate))
        bang.usable.first = std::max(bang.usable.first, bang.onset.frame + *end);
    return bang;
}

void noteStartOf(const Bang& bang, RoomResult& result) {
    const Hertz rate = bang.sound.rate;
    if (bang.onset.soundBefore && bang.event.first == 0)
        result.findings.push_back(
            warning(codes::soundBefore,
                    "The response is taken to start at {:.3f} s. What sounds before "
                    "that, such as a click, crosstalk or a sweep's harmonics, is left out.",
                    durationOf(bang.onset.frame, rate).value));
    if (!bang.isSpoilt())
        return;
    const double spoiltMs = 1000 * durationOf(bang.usable.first - bang.onset.frame, rate).value;
    const std::string outcome = tr("The reverberation times come from the decay after that. The EDT, "
                                   "clarity, STI and reflections are withheld.");
    result.findings.push_back(
        bang.clipped
            ? warning(codes::clipped,
                      "The first {:.0f} ms are clipped. {} Lower the recorder's gain, or move away "
                      "from the source.",
                      spoiltMs, outcome)
            : warning(codes::gainControl,
                      "The first {:.0f} ms are far weaker than the later decay implies, as when a limiter "
                      "has reduced the gain. {} Switch off the limiter and the automatic gain control.",
                      spoiltMs, outcome));
}

SpeechTransfer measureBangs(RoomResult& result, std::span<const dsp::RoomEvent> events, int perOctave) {
    RoomResponse& response = result.response;
    std::vector<Bang> bangs;
    for (const dsp::RoomEvent& event : events)
        bangs.push_back(bangAt(response, event));
    if (!std::ranges::all_of(bangs, &Bang::isSpoilt))
        std::erase_if(bangs, [](const Bang& bang) { return bang.isSpoilt(); });
    std::vector<std::vector<dsp::RoomBand>> each;
    each.reserve(bangs.size());
    for (const Bang& bang : bangs)
        each.push_back(dsp::roomParameters(bang.sound, response.covered, 1, bang.usable));
    const std::vector<std::size_t> used = dsp::agreeingRepeats(each);
    const auto meanIn = [&](int bandsPerOctave) {
        std::vector<std::vector<dsp::RoomBand>> chosen;
        chosen.reserve(used.size());
        for (const std::size_t n : used)
            chosen.push_back(bandsPerOctave == 1 ? each[n]
                                                 : dsp::roomParameters(bangs[n].sound, response.covered,
                                                                       bandsPerOctave, bangs[n].usable));
        return dsp::meanOfRepeats(chosen);
    };
    result.bands = meanIn(1);
    const SpeechTransfer transfer = dsp::speechModulation(result.bands);
    if (perOctave != 1)
        result.bands = meanIn(perOctave);

    const Bang& best = bangs[used.front()];
    result.decays = used.size();
    result.hasSoundStart = !best.isSpoilt();
    noteStartOf(best, result);
    response.cut(best.event.first, best.event.end);
    return transfer;
}

} // namespace

SpeechTransfer measureDecays(RoomResult& result, RoomBands bands) {
    const int perOctave = bands == RoomBands::third ? 3 : 1;
    RoomResponse& response = result.response;
    response.mend();
    if (response.marks && !response.marks->isSound) {
        withholdAll(result, perOctave, dsp::BandLimit::noDecay,
                    warning(codes::notAResponse,
                            "This was deconvolved with the wrong sweep, or from a recording that is "
                            "heavily clipped or has a dropout, so it gives no figures."));
        return std::nullopt;
    }
    const dsp::Samples& pressure = response.sound.channels.front();
    const Hertz rate = response.sound.rate;
    const dsp::RecordingContents contents = dsp::examineRecording(pressure, rate, response.clippedAt);
    result.excitation = contents.excitation;
    if (contents.events.empty()) {
        withholdAll(result, perOctave, dsp::BandLimit::noDecay,
                    contents.excitation == dsp::Excitation::sweep
                        ? warning(codes::notAResponse,
                                  "This is a sweep or its recording, so it gives no figures. Import it "
                                  "together with the sweep that was played.")
                        : warning(codes::notAResponse,
                                  "This is not an impulse response, an impulse or interrupted noise, so it "
                                  "gives no figures. It may be speech, or only noise."));
        return std::nullopt;
    }
    const bool isNoise = contents.excitation == dsp::Excitation::interruptedNoise;
    const dsp::RoomEvent& first = contents.events.front();
    if (const std::span<const double> part = std::span(pressure).first(first.end);
        !response.marks && dsp::gainRisesInDecay(part, rate, dsp::onsetOf(part, rate).frame)) {
        withholdAll(
            result, perOctave, dsp::BandLimit::spoilt,
            warning(
                codes::gainControl,
                "The noise swells after the decay, or the decay grows steeper, so the recorder was raising "
                "its gain. No figure is given. Switch off the automatic gain, and record again."));
        return std::nullopt;
    }
    if (isNoise && response.clippedAt.empty() && dsp::noiseMeetsLimiter(pressure, rate)) {
        withholdAll(
            result, perOctave, dsp::BandLimit::spoilt,
            warning(codes::gainControl,
                    "The peaks of the noise all stop at one level, so a limiter has acted, and its "
                    "release lengthens the decay. No figure is given. Switch off the limiter or lower "
                    "the gain, and record again."));
        return std::nullopt;
    }
    SpeechTransfer transfer;
    if (isNoise)
        measureNoise(result, contents.events, perOctave);
    else
        transfer = measureBangs(result, contents.events, perOctave);
    noteLeftOut(result, contents.events.size() + contents.otherSounds);
    return transfer;
}

std::string excitationText(const RoomResult& result) {
    if (result.decays == 0)
        return tr("No usable decay");
    if (result.excitation == dsp::Excitation::interruptedNoise)
        return result.decays == 1 ? tr("Interrupted noise, one decay")
                                  : tr("Interrupted noise, the mean of {} decays", result.decays);
    return result.decays == 1 ? tr("One impulse response")
                              : tr("The mean of {} impulse responses", result.decays);
}

} // namespace ambilab::lab
