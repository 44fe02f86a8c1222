#include "measurement/takes/take_analysis.hpp"

#include "dsp/core/statistics.hpp"
#include "dsp/signal/deconvolution.hpp"
#include "dsp/signal/waveform_faults.hpp"

#include <algorithm>
#include <bit>
#include <numeric>

namespace ambilab::lab {
namespace {

/// What arrives sooner than this after the direct sound is the loudspeaker's or the microphone's own.
constexpr Seconds earliestReflection = milliseconds(1.2);
constexpr Seconds shortestAutomaticWindow = milliseconds(1.2);
constexpr Seconds shortestNoise = milliseconds(1.5);
constexpr Seconds longestNoise{0.4};
constexpr std::size_t dropoutZeros = 16;

/// `responses` has `lead` frames of negative time. `quietBefore` says how far before the direct sound a
/// sweep's harmonics leave only noise; without it, the noise is taken from the start or the end.
Response cutResponse(const dsp::Signal& responses, std::size_t lead, std::optional<Seconds> quietBefore) {
    const Hertz rate = responses.rate;
    const auto signedFrames = [rate](Seconds time) {
        return static_cast<std::ptrdiff_t>(framesIn(time, rate));
    };
    const auto direct = static_cast<std::ptrdiff_t>(dsp::findDirectSound(responses, lead));
    Response response;
    response.direct = framesIn(longestWindowBefore, rate);
    response.around = excerpt(responses, direct - signedFrames(longestWindowBefore),
                              framesIn(longestWindowBefore + longestWindowAfter, rate));
    response.latency = durationOf(static_cast<std::size_t>(direct) - lead, rate);

    const auto stretch = [&](std::ptrdiff_t first, std::ptrdiff_t end) {
        return excerpt(responses, first, static_cast<std::size_t>(std::max<std::ptrdiff_t>(end - first, 0)));
    };
    if (quietBefore) {
        response.noise =
            stretch(direct - signedFrames(*quietBefore), direct - signedFrames(longestWindowBefore));
        return response;
    }
    // The end of an imported response may still hold reverberation, and its start the ringing of a band
    // limit.
    const auto frames = static_cast<std::ptrdiff_t>(responses.frames());
    const dsp::Signal start = stretch(std::max<std::ptrdiff_t>(direct - signedFrames(longestNoise), 0),
                                      direct - signedFrames(milliseconds(2)));
    const dsp::Signal end = stretch(std::max({frames - signedFrames(longestNoise), frames * 3 / 4,
                                              direct + signedFrames(milliseconds(30))}),
                                    frames);
    const auto power = [](const dsp::Signal& noise) {
        return noise.duration() < shortestNoise ? HUGE_VAL : dsp::mean(summedPower(noise));
    };
    response.noise = power(start) < power(end) ? start : end;
    return response;
}

ChannelFacts factsOf(const dsp::Samples& channel, Hertz rate, bool isRecording) {
    ChannelFacts facts{dsp::peakOf(channel)};
    if (!isRecording)
        return facts;
    facts.clippedSamples = dsp::countClippedSamples(channel);
    if (const auto frame = dsp::findRunOfZeros(channel, dropoutZeros))
        facts.zerosAt = durationOf(*frame, rate);
    return facts;
}

} // namespace

std::vector<dsp::Samples> Response::noisePower(dsp::TimeWindow window, const dsp::FrequencyGrid& grid) const {
    std::vector<dsp::Samples> power(noise.channels.size(), dsp::Samples(grid.bins()));
    const Seconds wanted = window.before + window.after;
    if (noise.duration() < shortestNoise)
        return power;
    // Noise power grows with the window's length, so a stretch that is too short can stand in for it.
    const double shortening = std::min(1.0, noise.duration() / wanted);
    const dsp::TimeWindow used{window.before * shortening, window.after * shortening};
    const std::size_t hop = framesIn(wanted * shortening, noise.rate) / 2;
    const std::size_t segments = std::max<std::size_t>(noise.frames() / hop, 2) - 1;
    for (std::size_t n = 0; n < segments; ++n) {
        const auto parts =
            dsp::windowedSpectra(noise, n * hop + framesIn(used.before, noise.rate), used, grid);
        for (std::size_t c = 0; c < power.size(); ++c)
            for (std::size_t bin = 0; bin < grid.bins(); ++bin)
                power[c][bin] += std::norm(parts[c][bin]) / (real(segments) * shortening);
    }
    return power;
}

TakeAnalysis analyseTake(const Take& take, const TakeAudio& audio) {
    const Hertz rate = audio.recording.rate;
    std::vector<std::size_t> used = take.channels;
    if (take.referenceChannel)
        used.push_back(*take.referenceChannel);
    if (std::ranges::max(used) >= audio.recording.channels.size())
        throw InputError("The take \"{}\" has {} channels, but the session needs channel {} of it.",
                         take.name, audio.recording.channels.size(), std::ranges::max(used) + 1);
    dsp::Signal signal = selectChannels(audio.recording, used);

    TakeAnalysis analysis;
    for (const dsp::Samples& channel : signal.channels)
        analysis.facts.push_back(factsOf(channel, rate, audio.stimulus || take.isNoise));

    std::size_t lead = 0;
    std::optional<Seconds> quietBefore;
    std::optional<Seconds> spareTime;
    analysis.band = {Hertz{20}, std::min(Hertz{20000}, rate * 0.45)};
    if (take.isNoise) {
        // A probe's first channel is a pressure; the sum of an array's capsules is one.
        analysis.steady =
            dsp::steadySpectra(signal, signal.channels.size() == 2 ? 1 : signal.channels.size());
        if (audio.stimulus)
            analysis.band = dsp::outlineOf(*audio.stimulus).band;
        return analysis;
    }
    std::optional<dsp::Signal> background;
    if (audio.stimulus) {
        const dsp::SweepOutline outline = dsp::outlineOf(*audio.stimulus);
        analysis.band = outline.band;
        analysis.disturbance = dsp::findDisturbance(signal, audio.stimulus->frames(), take.repeats);
        if (take.placement.kind == TakeKind::background)
            background = dsp::deconvolve(excerpt(signal, 0, outline.start),
                                         excerpt(*audio.stimulus, static_cast<std::ptrdiff_t>(outline.start),
                                                 outline.end - outline.start));
        if (take.repeats > 1)
            signal = dsp::averageRepeats(signal, audio.stimulus->frames(), take.repeats);
        spareTime = signal.duration() - durationOf(outline.end, rate);
        quietBefore = std::min(outline.secondHarmonicLead * 0.7, longestNoise);
        lead = framesIn(longestNoise, rate);
        signal = dsp::deconvolve(signal, *audio.stimulus, lead);
    }

    if (take.referenceChannel) {
        analysis.reference = cutResponse({rate, {std::move(signal.channels.back())}}, lead, quietBefore);
        signal.channels.pop_back();
    }
    if (!signal.channels.empty())
        analysis.inputs = cutResponse(signal, lead, quietBefore);
    if (background)
        analysis.inputs->noise = excerpt(*background, 0, framesIn(longestNoise, rate));
    const Response& main = analysis.main();
    if (take.placement.kind != TakeKind::preamp && !take.placement.isOverSurface())
        analysis.reflection =
            dsp::findFirstReflection(main.around, main.direct, earliestReflection, milliseconds(30));
    if (spareTime)
        analysis.missingEnd = std::max(Seconds{}, main.latency - *spareTime);
    return analysis;
}

Analyses analyseSession(const Path& folder, const Session& session, Progress& progress, Analyses known) {
    const std::vector<const Take*> takes = session.currentTakes();
    for (std::size_t n = 0; n < takes.size(); ++n) {
        progress.report(real(n) / real(takes.size()));
        const Take& take = *takes[n];
        if (known.contains(take.number))
            continue;
        const TakeAudio audio = readTakeAudio(folder, take);
        if (audio.recording.rate != session.rate)
            throw InputError("{}: Its sample rate is {:g} Hz, but the session's is {:g} Hz.",
                             take.files.front().path, audio.recording.rate.value, session.rate.value);
        known[take.number] = std::make_shared<const TakeAnalysis>(analyseTake(take, audio));
    }
    return known;
}

dsp::TimeWindow automaticWindow(std::span<const Take* const> takes, const Analyses& analyses) {
    dsp::TimeWindow window{milliseconds(3), milliseconds(25)};
    for (const Take* take : takes)
        if (const auto& reflection = analyses.at(take->number)->reflection)
            window.after = std::min(window.after, std::max(reflection->delay, shortestAutomaticWindow));
    return window;
}

dsp::FrequencyGrid gridFor(Hertz rate, dsp::TimeWindow window, std::size_t taps) {
    const std::size_t design = std::max(taps, dsp::defaultTaps(rate));
    return {rate,
            std::bit_ceil(std::max(4 * design, framesIn(window.before + window.after, rate) + design + 2))};
}

} // namespace ambilab::lab
