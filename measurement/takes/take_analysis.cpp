#include "measurement/takes/take_analysis.hpp"

#include "dsp/core/parallel.hpp"
#include "dsp/core/statistics.hpp"
#include "dsp/signal/deconvolution.hpp"
#include "dsp/signal/delay.hpp"
#include "dsp/signal/mls.hpp"
#include "dsp/signal/resampling.hpp"
#include "dsp/signal/sweep_faults.hpp"
#include "dsp/signal/sweep_harmonics.hpp"
#include "dsp/signal/waveform_faults.hpp"
#include "measurement/files/audio_file.hpp"
#include "measurement/takes/copied_inputs.hpp"
#include "measurement/takes/take_timing.hpp"

#include <algorithm>

namespace ambilab::lab {

namespace {

/// What arrives sooner than this after the direct sound is the loudspeaker's or the microphone's own, unless
/// it is strong.
constexpr Seconds earliestReflection = milliseconds(1.2);
constexpr Seconds shortestAutomaticWindow = milliseconds(1.2);

/// An interface may click, or give zeros, as its stream starts.
constexpr Seconds unsettledStart = milliseconds(250);

/// The inputs, then the reference, then the loopback.
dsp::Signal usedChannels(const Take& take, const dsp::Signal& recording) {
    std::vector<std::size_t> used = take.channels;
    for (const auto& channel : {take.referenceChannel, take.loopbackChannel})
        if (channel)
            used.push_back(*channel);
    if (std::ranges::max(used) >= recording.channels.size())
        throw InputError("The take \"{}\" has {} channels, but the session needs channel {} of it.",
                         take.name, recording.channels.size(), std::ranges::max(used) + 1);
    return selectChannels(recording, used);
}

dsp::Signal takeLastChannel(dsp::Signal& signal) {
    dsp::Signal last{signal.rate, {std::move(signal.channels.back())}};
    signal.channels.pop_back();
    return last;
}

/// Cuts the responses of the inputs and the reference, and leaves in `responses` the channels of main().
void cutResponses(const Take& take, dsp::Signal& responses, std::size_t lead,
                  std::optional<Seconds> quietBefore, TakeAnalysis& analysis) {
    if (take.loopbackChannel)
        analysis.timing.loopbackDelay =
            delayOfLoopback(cutResponse(takeLastChannel(responses), lead, quietBefore), analysis.band);
    if (take.referenceChannel)
        analysis.reference =
            cutResponse(take.channels.empty() ? responses : takeLastChannel(responses), lead, quietBefore);
    if (!take.channels.empty())
        analysis.inputs = cutResponse(responses, lead, quietBefore, take.placement.kind.kept == Kept::decay);
}

/// `responses` has `lead` frames of negative time, and holds the room's decay for `valid` frames after them.
void keepWhole(const Take& take, const dsp::Signal& responses, std::size_t lead, std::size_t valid,
               TakeAnalysis& analysis) {
    if (!take.placement.kind.keepsWhole())
        return;
    const Hertz rate = responses.rate;
    const Seconds start =
        take.placement.kind.kept == Kept::everything
            ? Seconds{}
            : analysis.timing.loopbackDelay.value_or(analysis.main().latency) - milliseconds(10);
    const double frame = std::floor(start.value * rate.value);
    const auto frames = static_cast<std::size_t>(std::max(real(valid) - frame, 1.0));
    analysis.whole = excerpt(responses, static_cast<std::ptrdiff_t>(real(lead) + frame), frames);
    if (analysis.timing.loopbackDelay)
        analysis.whole = dsp::delayed(analysis.whole, Seconds{frame / rate.value} - start);
}

void analyseSweeps(const Take& take, dsp::Signal recording, const dsp::Signal& sweep,
                   TakeAnalysis& analysis) {
    const Hertz rate = recording.rate;
    const dsp::SweepOutline outline = dsp::outlineOf(sweep);

    analysis.period = sweep.frames();
    const std::size_t averaged = take.placement.kind.onEachOutput ? 1 : take.repeats;
    analysis.disturbance = dsp::findDisturbance(recording, sweep.frames(), averaged);

    // The third harmonic stands 1.6 times as far before the response as the second.
    const std::size_t lead = framesIn(
        std::clamp(outline.secondHarmonicLead * 1.9, longestNoise, longestNoise + sweep.duration()), rate);
    const auto deconvolved = [&] {
        return averaged > 1
                   ? dsp::deconvolve(dsp::averageRepeats(recording, sweep.frames(), averaged), sweep, lead)
                   : dsp::deconvolve(recording, sweep, lead);
    };
    dsp::Signal responses = deconvolved();

    const auto loudest = static_cast<std::size_t>(
        std::ranges::max_element(analysis.facts, {}, &ChannelFacts::peak) - analysis.facts.begin());
    if (mendSweeps(recording, responses.channels[loudest], lead, sweep, outline, take.repeats,
                   analysis.timing))
        responses = deconvolved();
    analysis.band = bandHeard(outline, analysis.timing, rate);
    analysis.stimulusPeak = dsp::peakOf(sweep.channels.front());
    dsp::Signal besideArray{rate, {}};
    if (take.placement.kind.inFreeField && take.referenceChannel && !take.channels.empty())
        besideArray.channels = {responses.channels[take.channels.size()]};
    cutResponses(take, responses, lead, std::min(outline.secondHarmonicLead * 0.7, longestNoise), analysis);
    // A sweep's faults show best in the strongest arrival, which in a room need not be the first.
    const std::optional<Response> strongest = take.placement.kind.kept == Kept::decay
                                                  ? std::optional(cutResponse(responses, lead, Seconds{}))
                                                  : std::nullopt;
    const Response& main = strongest ? *strongest : analysis.main();

    analysis.missingEnd =
        std::max(Seconds{}, main.latency + durationOf(outline.end + lead, rate) - responses.duration());
    analysis.distortion = dsp::harmonicDistortion(responses, lead + framesIn(main.latency, rate), outline);
    if (take.placement.kind.inFreeField)
        analysis.thdPerChannel =
            dsp::thdPerChannel(responses, lead + framesIn(main.latency, rate), sweep, distortionFrequency);
    if (!analysis.thdPerChannel.empty() && besideArray.frames() > 0)
        for (const double share : dsp::thdPerChannel(
                 besideArray, lead + framesIn(analysis.reference->latency, rate), sweep, distortionFrequency))
            analysis.thdPerChannel.push_back(share);
    findDrift(analysis.reference ? *analysis.reference : main, outline, analysis.timing);
    keepWhole(take, responses, lead, std::max(responses.frames(), lead + outline.end) - lead - outline.end,
              analysis);
    double energy = 0;
    for (const dsp::Samples& channel : responses.channels)
        energy += dsp::meanSquare(channel) * real(channel.size());
    findBrokenTime({recording, sweep, outline, take.repeats, main, energy}, analysis.timing);

    if (take.placement.kind.afterSilence) {
        const dsp::Signal silentPart = excerpt(selectChannels(recording, take.channels), 0, outline.start);
        analysis.inputs->noise =
            excerpt(dsp::deconvolve(silentPart, excerpt(sweep, static_cast<std::ptrdiff_t>(outline.start),
                                                        outline.end - outline.start)),
                    0, framesIn(longestNoise, rate));
    }
}

void noteNoise(const Take& take, TakeAnalysis& analysis) {
    std::size_t channel = 0;
    for (std::optional<Response>* response : {&analysis.inputs, &analysis.reference}) {
        if (!*response)
            continue;
        const NoiseFacts facts = judgeNoise(**response, analysis.band);
        if (channel == 0)
            analysis.signalToNoise = facts.signalToNoise;
        for (const bool responds : facts.responding)
            analysis.facts[channel++].responds = responds;
        if (take.placement.kind.kept != Kept::noise)
            (*response)->noise = {};
    }
}

/// Takes whose files are larger than this are analysed one at a time, to bound the memory.
bool isLarge(const Path& folder, const Take& take) {
    std::error_code ignored;
    return take.files.size() * std::filesystem::file_size(folder / take.files.front().path, ignored) >
           (8U << 20);
}

} // namespace

ChannelFacts factsOf(const dsp::Samples& channel, Hertz rate, bool isRecording) {
    // No converter gives this many zeros in a row amid sound.
    constexpr std::size_t dropoutZeros = 16;
    ChannelFacts facts{dsp::peakOf(channel)};
    if (!isRecording)
        return facts;
    facts.clippedSamples = dsp::countClippedSamples(channel);
    if (const auto frame = dsp::findRunOfZeros(channel, dropoutZeros))
        facts.zerosAt = durationOf(*frame, rate);
    return facts;
}

TakeAnalysis analyseTake(const Take& take, const TakeAudio& audio, std::optional<Hertz> sessionRate) {
    TakeAnalysis analysis;
    dsp::Signal signal = usedChannels(take, audio.recording);
    analysis.facts.resize(signal.channels.size() - (take.loopbackChannel ? 1 : 0));
    dsp::parallelIfMany(analysis.facts.size() * signal.frames(), analysis.facts.size(), [&](std::size_t c) {
        analysis.facts[c] = factsOf(signal.channels[c], signal.rate,
                                    audio.stimulus || take.isNoise || take.placement.isPassive());
    });
    if (take.placement.kind.asStored) {
        analysis.band = {Hertz{20}, signal.rate / 2};
        analysis.whole = std::move(signal);
        return analysis;
    }
    if (audio.stimulus)
        for (const std::size_t channel : copiedChannels(signal, false))
            if (channel < analysis.facts.size())
                analysis.facts[channel].isCopy = true;
    if (const Hertz rate = sessionRate.value_or(signal.rate); rate != signal.rate) {
        analysis.timing.foreignRate = signal.rate;
        requireRoomInMemory(framesIn(signal.duration(), rate), signal.channels.size());
        signal = audio.stimulus ? dsp::resampled(signal, rate) : dsp::resampledResponses(signal, rate);
    }
    if (take.timingMarks)
        signal = withoutTimingMarks(
            signal, take.loopbackChannel ? signal.channels.size() - 1 : loudestChannels(signal).front(),
            audio.stimulus.value().frames() * take.repeats, analysis.timing);

    analysis.band = {Hertz{20}, std::min(Hertz{20000}, signal.rate * 0.45)};
    if (take.placement.isPassive()) {
        const std::size_t skipped = std::min(framesIn(unsettledStart, signal.rate), signal.frames() / 2);
        analysis.whole = excerpt(signal, static_cast<std::ptrdiff_t>(skipped), signal.frames() - skipped);
        return analysis;
    }
    if (take.isNoise) {
        signal.channels.resize(take.channels.size());
        // A probe's first channel is a pressure; the sum of an array's capsules is one.
        analysis.steady =
            dsp::steadySpectra(signal, signal.channels.size() == 2 ? 1 : signal.channels.size());
        if (audio.stimulus)
            analysis.band = dsp::outlineOf(*audio.stimulus).band;
        return analysis;
    }

    if (audio.stimulus && !take.isMls) {
        analyseSweeps(take, std::move(signal), *audio.stimulus, analysis);
    } else {
        if (take.isMls)
            signal = dsp::deconvolveMls(signal, *audio.stimulus, take.repeats);
        cutResponses(take, signal, 0, std::nullopt, analysis);
        keepWhole(take, signal, 0, signal.frames(), analysis);
    }
    noteNoise(take, analysis);
    if (take.placement.kind.inFreeField) {
        analysis.reflection = dsp::findFirstReflection(analysis.main().around, analysis.main().direct,
                                                       earliestReflection, milliseconds(30));
        analysis.closeEcho =
            dsp::findCloseEcho(analysis.main().around, analysis.main().direct, earliestReflection);
    }
    return analysis;
}

Analyses analyseSession(const Path& folder, const Session& session, Progress& progress, Analyses known) {
    std::vector<const Take*> takes = session.takesInUse();
    std::erase_if(takes, [&](const Take* take) { return known.contains(take->number); });
    std::vector<std::shared_ptr<const TakeAnalysis>> made(takes.size());
    const auto analyse = [&](std::size_t n) {
        progress.report(real(n) / real(takes.size()));
        made[n] = std::make_shared<const TakeAnalysis>(
            analyseTake(*takes[n], readTakeAudio(folder, *takes[n]), session.rate));
    };
    // The cores share the small takes, and then the channels of each large one.
    const auto small = static_cast<std::size_t>(
        std::ranges::stable_partition(takes, [&](const Take* take) { return !isLarge(folder, *take); })
            .begin() -
        takes.begin());
    dsp::parallelFor(small, analyse);
    for (std::size_t n = small; n < takes.size(); ++n)
        analyse(n);
    for (std::size_t n = 0; n < takes.size(); ++n)
        known[takes[n]->number] = made[n];
    return known;
}

dsp::TimeWindow automaticWindow(std::span<const Take* const> takes, const Analyses& analyses) {
    dsp::TimeWindow window{milliseconds(3), milliseconds(25)};
    for (const Take* take : takes)
        if (const auto& reflection = analyses.at(take->number)->reflection)
            window.after = std::min(window.after, std::max(reflection->delay, shortestAutomaticWindow));
    return window;
}

} // namespace ambilab::lab
