#include "measurement/listening/audition.hpp"

#include "dsp/core/statistics.hpp"
#include "dsp/filter/convolver.hpp"
#include "measurement/calibration/design/calibrate.hpp"
#include "measurement/calibration/methods.hpp"
#include "measurement/filters/capsule_tracks.hpp"
#include "measurement/virtual_equipment/equipment.hpp"

#include <algorithm>

namespace ambilab::lab {

namespace {

/// The gain from a pressure that is the same at all inputs to W, from 300 Hz to 3 kHz.
double pressureGainOf(const dsp::FilterMatrix& matrix) {
    const dsp::SpectrumMatrix response = matrix.response(4096);
    dsp::Samples power(response.bins());
    for (std::size_t bin = 0; bin < power.size(); ++bin)
        power[bin] = std::norm(response.rowTimes(bin, dsp::acn::w, dsp::Spectrum(matrix.inputs(), 1.0)));
    return std::sqrt(dsp::bandMean(power, response.grid(), {Hertz{300}, Hertz{3000}}));
}

/// One strike, at a time from its start.
using Voice = std::function<double(double seconds, int strike)>;

dsp::Samples playedEvery(Seconds period, Seconds offset, const Voice& voice, Hertz rate) {
    dsp::Samples samples(framesIn(Seconds{6}, rate));
    for (std::size_t n = framesIn(offset, rate); n < samples.size(); ++n) {
        const double time = (durationOf(n, rate) - offset).value;
        const double since = std::fmod(time, period.value);
        samples[n] = voice(since, static_cast<int>(time / period.value)) * dsp::smoothStep(since / 0.002) *
                     dsp::smoothStep((period.value - since) / 0.02);
    }
    dsp::fade(samples, 0, framesIn(Seconds{0.1}, rate));
    return samples;
}

} // namespace

std::vector<Alternative> matchedAlternatives(std::vector<Alternative> alternatives,
                                             const std::optional<dsp::Microphone>& microphone) {
    const Hertz rate = alternatives.front().toAmbix.rate();
    if (microphone) {
        const Method method = hasPlainMatrix(*microphone) ? Method::plain : Method::lms;
        alternatives.push_back(
            {tr("No calibration"),
             designFromTheory(*microphone, {.method = method, .passBand = dsp::defaultPassBandAt(rate)}, rate)
                 .matrix});
    }
    std::size_t outputs = 0;
    std::size_t delay = 0;
    for (Alternative& each : alternatives) {
        // Other people's filters do not tell their delay, but their peak does.
        if (dsp::FilterMatrix& matrix = each.toAmbix; matrix.delay() == 0)
            matrix = {matrix.packed(), matrix.inputs(),
                      dsp::indexOfMaximum(dsp::summedPower({rate, {matrix.packed().channels.front()}})) %
                          matrix.taps()};
        outputs = std::max(outputs, dsp::harmonicCount(orderOfChannels(each.toAmbix.outputs())));
        delay = std::max(delay, each.toAmbix.delay());
    }
    const double loudness = pressureGainOf(alternatives.front().toAmbix);
    for (Alternative& each : alternatives) {
        const double own = pressureGainOf(each.toAmbix);
        const dsp::FilterMatrix matched = dsp::forInputGains(
            dsp::withDelay(each.toAmbix, delay),
            dsp::Samples(each.toAmbix.inputs(), own > 0 && loudness > 0 ? own / loudness : 1));
        each.toAmbix = dsp::chained(matched, dsp::passThrough(rate, outputs, matched.outputs()));
    }
    return alternatives;
}

std::vector<Alternative> alternativesFor(SoundSource source, const std::vector<Path>& filters,
                                         const RecordingFacts& whole, Findings& warnings) {
    RecordingFacts recording = whole;
    if (filters.empty())
        return {{tr("B-format"), matrixToAmbix(source, recording, warnings)}};
    source.filters = filters.front();
    const std::vector<std::size_t> tracks = tracksFor(source, recording);
    if (!tracks.empty())
        recording = {
            recording.name, recording.rate, tracks.size(), {.micPosition = recording.marks.micPosition}};
    source.channels.clear();
    std::vector<Alternative> alternatives;
    std::optional<dsp::Microphone> microphone =
        recording.channels == 4 ? std::optional(dsp::tetrahedron()) : std::nullopt;
    for (const Path& file : filters) {
        source.filters = file;
        alternatives.push_back({filtersName(file), matrixToAmbix(source, recording, warnings)});
        if (isFilterSet(file))
            microphone = readFilterSet(file).microphone;
    }
    alternatives = matchedAlternatives(std::move(alternatives), microphone);
    // The recorder's gains and the mounting hold for the uncalibrated sound too.
    if (microphone)
        alternatives.back().toAmbix =
            aboutFile(recording.name, [&] { return asRecorded(source, alternatives.back().toAmbix); });
    for (Alternative& each : alternatives)
        each.toAmbix = fromTracks(std::move(each.toAmbix), tracks, whole.channels);
    return alternatives;
}

Demonstration makeDemonstration(Hertz rate) {
    Dice dice(1);
    const Voice bell = [](double t, int strike) {
        const double pitch = 2 * pi * 523.25 * std::exp2(std::array{0, 4, 7, 9, 7, 4}[strike % 6] / 12.0);
        return 0.16 * std::sin(pitch * t) * std::exp(-4 * t) +
               0.08 * std::sin(2.76 * pitch * t) * std::exp(-7 * t) +
               0.04 * std::sin(5.4 * pitch * t) * std::exp(-12 * t);
    };
    const Voice shaker = [&](double t, int) { return 0.07 * dice.normal() * std::exp(-35 * t); };
    const Voice drum = [&](double t, int) {
        return 0.3 * std::sin(2 * pi * 190 * t) * std::exp(-14 * t) +
               0.03 * dice.normal() * std::exp(-50 * t);
    };
    const dsp::Signal dry{rate,
                          {playedEvery(Seconds{1}, {}, bell, rate),
                           playedEvery(Seconds{0.5}, Seconds{0.25}, shaker, rate),
                           playedEvery(Seconds{1}, Seconds{0.5}, drum, rate)}};
    const std::array places{dsp::Direction{Degrees{40}, {}}, dsp::right,
                            dsp::Direction{Degrees{160}, Degrees{35}}};

    const VirtualMicrophone microphone(dsp::tetrahedron(), 1);
    const std::size_t taps = 2 * dsp::defaultTaps(rate);
    return {dsp::filtered(
                dry, dsp::taperedFilters(microphone.response(places, {}, {rate, 4 * taps}), taps, taps / 8)),
            matchedAlternatives({{tr("Calibrated"), microphone.calibration(rate)}}, dsp::tetrahedron())};
}

Audition prepareAudition(const ListeningSource& source) {
    if (source.kind == ListeningKind::demonstration) {
        Demonstration made = makeDemonstration(source.rate);
        return {programmeOf(made.capsules, tr("Demonstration")), {}, std::move(made.alternatives)};
    }
    Audition audition;
    if (source.kind == ListeningKind::file)
        audition.programme = programmeOf(source.files);
    else
        audition.inputs = source.inputs;
    std::vector<Path> filters;
    for (const std::optional<Path>& file : {source.content.filters, source.otherFilters})
        if (file && source.content.filters)
            filters.push_back(*file);
    audition.alternatives = alternativesFor(
        source.content, filters,
        audition.programme ? audition.programme->facts
                           : RecordingFacts{tr("The live input"), source.rate, source.inputs.size()},
        audition.warnings);
    return audition;
}

} // namespace ambilab::lab
