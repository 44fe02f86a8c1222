#include "measurement/room/recorded_sweeps.hpp"

#include "dsp/core/parallel.hpp"
#include "dsp/core/statistics.hpp"
#include "dsp/room/level_history.hpp"
#include "dsp/room/onset.hpp"
#include "dsp/room/recording.hpp"
#include "dsp/room/sweep_search.hpp"
#include "dsp/signal/resampling.hpp"
#include "measurement/files/audio_file.hpp"
#include "measurement/takes/sweep_files.hpp"
#include "measurement/takes/take_timing.hpp"

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <functional>
#include <mutex>
#include <optional>
#include <span>
#include <utility>

namespace ambilab::lab {

namespace {

/// Room for a direct sound that is weaker than its echo, and for the noise before it.
constexpr Seconds leadOfRecordedSweep{0.35};
/// Enough for T30 in a room of 15 s.
constexpr Seconds longestCaptureAfterSweep{12};
/// The next sweep's direct sound may come this much before its strongest arrival.
constexpr Seconds marginBeforeNextSweep = milliseconds(50);
/// The strongest arrival differs from band to band by no more than this.
constexpr Seconds mostLagOfMiddle = milliseconds(250);
constexpr std::size_t framesPerRead = 1 << 14;

/// At the recording's rate, and without silence at its ends.
dsp::Signal bareSweep(const dsp::Signal& given, Hertz rate) {
    const dsp::Signal sweep = given.rate == rate ? given : dsp::resampled(given, rate);
    const dsp::SweepOutline outline = dsp::outlineOf(sweep);
    return excerpt(sweep, static_cast<std::ptrdiff_t>(outline.start), outline.end - outline.start);
}

/// The sum of the chosen channels, or of all.
dsp::Samples mixOf(const dsp::Signal& recording, const ResponseFile& request) {
    dsp::Samples sum(recording.frames());
    for (std::size_t c = 0; c < recording.channels.size(); ++c)
        if (request.channels.empty() || std::ranges::count(request.channels, c) > 0)
            std::ranges::transform(sum, recording.channels[c], sum.begin(), std::plus{});
    return sum;
}

std::vector<std::ptrdiff_t> sweepStartsIn(AudioReader& reader, const ResponseFile& request,
                                          const dsp::Signal& sweep, Progress& progress) {
    dsp::SweepSearch search(sweep.channels.front(), sweep.rate);
    std::vector<float> block(framesPerRead * reader.channels());
    std::size_t done = 0;
    while (const std::size_t frames = reader.read(block)) {
        progress.report(0.3 * real(done += frames) / real(reader.frames()));
        search.add(mixOf(dsp::deinterleaved(std::span(block).first(frames * reader.channels()),
                                            reader.channels(), reader.rate()),
                         request));
    }
    return search.finish();
}

dsp::Signal readStretch(AudioReader& reader, std::size_t first, std::size_t frames) {
    aboutFile(reader.name(), [&] { requireRoomInMemory(frames, reader.channels()); });
    std::vector<float> samples(frames * reader.channels());
    reader.seek(first);
    reader.read(samples);
    return dsp::deinterleaved(samples, reader.channels(), reader.rate());
}

/// Drops most of the noise around a response, which a long survey has no memory for.
void trimResponse(RoomResponse& response) {
    // The bass may ring this much longer than the whole takes to reach the noise.
    constexpr double reserveForBass = 2;
    constexpr double leastRiseOfNoise = 10;
    const Hertz rate = response.sound.rate;
    const std::vector<dsp::Samples>& channels = response.sound.channels;
    const std::vector<std::size_t> loudest = loudestChannels(response.sound);
    const bool hasLoopback =
        loudest.size() > 1 && dsp::isLoopbackBeside(channels[loudest[0]], channels[loudest[1]], rate);
    const dsp::Samples& pressure = channels[loudest[hasLoopback ? 1 : 0]];
    const std::size_t onset =
        dsp::onsetOf(
            std::span(pressure).first(std::min(pressure.size(), framesIn(leadOfRecordedSweep * 2, rate))),
            rate)
            .frame;
    const std::size_t block = framesIn(milliseconds(50), rate);
    const std::size_t recorded =
        std::min(framesIn(std::max(response.marks.value().recorded, Seconds{}), rate), pressure.size());
    const dsp::Samples powers =
        dsp::blockPowers(std::span(pressure).first(std::max(recorded, onset)).subspan(onset), block);
    const double noise = dsp::quantileOf(powers, 0.25);
    const auto decay =
        std::ranges::find_if(powers, [noise](double power) { return power < 2 * noise; }) - powers.begin();
    const std::size_t kept = static_cast<std::size_t>(reserveForBass * static_cast<double>(decay)) * block +
                             framesIn(dsp::latestReflection, rate);
    std::size_t end =
        2 * decay < std::ssize(powers) ? std::min(onset + kept, pressure.size()) : pressure.size();
    // Whoever moves the microphone on makes a noise. It is too late to be an echo.
    double quietest = HUGE_VAL;
    for (std::size_t n = 0; n < powers.size(); ++n) {
        if (durationOf(n * block, rate) > dsp::latestReflection && powers[n] > leastRiseOfNoise * quietest)
            end = std::min(end, onset + (n - 1) * block);
        quietest = std::min(quietest, powers[n]);
    }
    response.cut(onset - std::min(onset, 2 * block), end);
}

std::vector<RoomResponse> responsesTo(const dsp::Signal& sweep, const ResponseFile& request,
                                      Progress& progress) {
    AudioReader reader(request.files);
    const Hertz rate = reader.rate();
    const RecordingFacts facts = factsOf(reader);
    const auto framesOf = [rate](Seconds time) { return static_cast<std::ptrdiff_t>(framesIn(time, rate)); };
    const auto within = [&](std::ptrdiff_t frame) {
        return std::min(static_cast<std::size_t>(std::max<std::ptrdiff_t>(frame, 0)), reader.frames());
    };
    const auto length = static_cast<std::ptrdiff_t>(sweep.frames());

    std::vector<std::ptrdiff_t> starts = sweepStartsIn(reader, request, sweep, progress);
    // A slammed door correlates with a sweep too, but not at the same delay with each part of it.
    dsp::Samples middle = excerpt(sweep, length / 2, sweep.frames() / 4).channels.front();
    dsp::fade(middle, middle.size() / 4, middle.size() / 4);
    std::erase_if(starts, [&](std::ptrdiff_t start) {
        const std::size_t first = within(start + length / 4);
        dsp::SweepSearch search(middle, rate);
        search.add(mixOf(readStretch(reader, first, within(start + length) - first), request));
        return std::ranges::none_of(search.finish(), [&](std::ptrdiff_t found) {
            return std::abs(static_cast<std::ptrdiff_t>(first) + found - start - length / 2) <
                   framesOf(mostLagOfMiddle);
        });
    });
    std::vector<RoomResponse> responses(starts.size());
    std::mutex reading;
    dsp::parallelFor(starts.size(), [&](std::size_t n) {
        progress.report(0.3 + 0.7 * real(n) / real(starts.size()));
        const std::size_t first = within(std::max(starts[n] - framesOf(leadOfRecordedSweep),
                                                  n > 0 ? std::min(starts[n - 1] + length, starts[n]) : 0));
        std::ptrdiff_t end = starts[n] + length + framesOf(longestCaptureAfterSweep);
        if (n + 1 < starts.size())
            end = std::min(end, starts[n + 1] - framesOf(marginBeforeNextSweep));
        std::unique_lock lock(reading);
        dsp::Signal recorded = readStretch(reader, first, within(end) - first);
        lock.unlock();
        DeconvolvedRecording made = deconvolveRecording(std::move(recorded), sweep);
        RoomResponse response{.sound = std::move(made.responses),
                              .simulated = marksSimulated(reader.tags()),
                              .findings = made.warnings,
                              .marks = made.marks};
        trimResponse(response);
        responses[n] = interpretResponse(std::move(response), facts, request);
    });
    return responses;
}

} // namespace

std::vector<RoomResponse> responsesToSweeps(const ResponseFile& recording, const dsp::Signal& sweep,
                                            Progress& progress) {
    const Hertz rate = AudioReader(recording.files).rate();
    std::vector<RoomResponse> responses = responsesTo(bareSweep(sweep, rate), recording, progress);
    if (responses.empty() && dsp::sweepDirection(sweep.channels.front()) < 0)
        return responsesTo(bareSweep({sweep.rate, {dsp::sweepOfInverseFilter(sweep.channels.front())}}, rate),
                           recording, progress);
    return responses;
}

} // namespace ambilab::lab
