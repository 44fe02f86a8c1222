#include "dsp/room/parameters.hpp"

#include "dsp/core/statistics.hpp"
#include "dsp/room/band_splitter.hpp"
#include "dsp/room/decay.hpp"
#include "dsp/room/diffuse_field.hpp"
#include "dsp/room/level_history.hpp"
#include "dsp/room/onset.hpp"
#include "dsp/signal/fft.hpp"
#include "dsp/signal/frequency_grid.hpp"
#include "dsp/signal/time_window.hpp"
#include "dsp/spatial/harmonics.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <utility>

namespace ambilab::dsp {

namespace {

/// The octave filter alone gives a product of bandwidth and decay time of 6. Below twice that, it lengthens
/// the result.
constexpr double leastTimeBandwidth = 12;
/// Below this, the time is more the filter's than the room's.
constexpr double leastTimeBandwidthOfRoom = 8;
/// Of a band's energy, what lies between its edges. White noise has 0.86, and a loudspeaker's lowest band
/// 0.4.
constexpr double leastShareOfExcitedBand = 0.1;
/// The same late in the decay. With less, a neighbour that rings longer has taken over.
constexpr double leastLateShareOfBand = 0.35;
/// The middle of such a band is used if its time is shorter by more than chance.
constexpr double mostTimeOfMiddle = 0.8;
/// If one echo's step makes up more of a decay time's range, the time is not the room's.
constexpr double mostShareOfStep = 0.7;
/// Twice the just-noticeable difference of a reverberation time.
constexpr double mostScatterOfNoise = 0.1;
/// The first 50 ms may hold this much more than the first 80 by rounding, where both hold all.
constexpr double harmlessSpill = 1.01;
/// With more of the energy early than this, the late part is read from the decay curve. A difference would be
/// all error.
constexpr double mostEarlyShare = 0.999;
constexpr Band speechBand{Hertz{100}, Hertz{10000}};

/// Of the direct sound's intensity, from 500 Hz to 2.5 kHz.
Degrees azimuthOfSource(const Signal& ambix) {
    const Hertz rate = ambix.rate;
    const std::size_t half = framesIn(milliseconds(0.4), rate);
    const std::size_t lead = framesIn(milliseconds(3), rate);
    const std::size_t direct =
        findDirectSound({rate, {ambix.channels[acn::w]}}, onsetOf(ambix.channels[acn::w], rate).frame);
    Signal early =
        excerpt(ambix, static_cast<std::ptrdiff_t>(direct) - static_cast<std::ptrdiff_t>(lead), 3 * lead);
    early.channels.resize(harmonicCount(1));
    for (Samples& channel : early.channels)
        channel = BandSplitter(channel, rate).in({Hertz{500}, std::min(Hertz{2500}, rate * 0.45)});

    const Samples power = summedPower({rate, {early.channels[acn::w]}});
    const std::size_t peak =
        lead - 2 * half + indexOfMaximum(std::span(power).subspan(lead - 2 * half, 4 * half + 1));
    Vector intensity;
    for (std::size_t at = peak - half; at <= peak + half; ++at)
        intensity = intensity + Vector{early.channels[acn::x][at], early.channels[acn::y][at], 0} *
                                    early.channels[acn::w][at];
    return directionOf(intensity).azimuth;
}

std::vector<OctaveBand> bandsWithin(Band covered, Hertz rate, int perOctave) {
    if (perOctave == 1)
        return octaveBands({std::max(covered.low * 1.2, Hertz{63}),
                            std::min({covered.high / 1.2, rate * 0.35, Hertz{16000}})},
                           1);
    return octaveBands(
        {std::max(covered.low * 1.1, Hertz{50}), std::min({covered.high / 1.1, rate * 0.4, Hertz{16000}})},
        perOctave);
}

Samples squared(Samples samples) {
    std::ranges::transform(samples, samples, samples.begin(), std::multiplies{});
    return samples;
}

std::optional<Seconds> longestFit(const RoomBand& band) {
    return band.t30 ? band.t30 : band.t20 ? band.t20 : band.t15 ? band.t15 : band.t10;
}

/// The levels between which the curve falls as an echo passes.
std::pair<Decibels, Decibels> stepOfEcho(const Decay& decay, std::size_t echo, Hertz bandwidth) {
    const auto levelAt = [&](std::size_t frame) {
        return powerLevel(decay.remaining[std::min(frame, decay.remaining.size() - 1)] /
                          decay.remaining.front());
    };
    const std::size_t reach = framesIn(milliseconds(10), decay.rate);
    return {levelAt(echo - std::min(echo, reach)),
            levelAt(echo + reach + framesIn(Seconds{4 / bandwidth.value}, decay.rate))};
}

void setDecayTimes(const Decay& decay, RoomBand& band, std::optional<std::size_t> echo = {}) {
    const Hertz width = band.edges.high - band.edges.low;
    band.ringing = band.uneven = false;
    const auto timeOver = [&](double from, double to, bool isStandard) {
        std::optional<Seconds> time = decay.reverberationTime(Decibels{from}, Decibels{to});
        // The EDT is meant to tell what early energy does.
        if (echo && from <= -5)
            if (const auto [before, after] = stepOfEcho(decay, *echo, width);
                std::min(before.value, from) - std::max(after.value, to) > mostShareOfStep * (from - to))
                time.reset();
        if (isStandard) {
            band.uneven = band.uneven || (!time && decay.reaches(Decibels{to}));
            band.ringing = band.ringing || (time && time->value * width.value < leastTimeBandwidth);
        }
        return time && time->value * width.value >= leastTimeBandwidthOfRoom ? time : std::nullopt;
    };
    band.edt = band.limit == BandLimit::none ? timeOver(-0.1, -10, true) : std::nullopt;
    band.t10 = timeOver(-5, -15, false);
    band.t15 = timeOver(-5, -20, false);
    band.t20 = timeOver(-5, -25, true);
    band.t30 = timeOver(-5, -35, true);
    band.range = decay.range();
    band.curve.clear();
    for (std::size_t n = 0; n < decay.remaining.size(); n += framesIn(decayCurveStep, decay.rate))
        band.curve.push_back(powerLevel(decay.remaining[n] / decay.remaining.front()));
}

/// An octave filter passes a neighbour at -11 dB. If that rings much longer, the decay ends with its slope.
void avoidLeak(std::span<const double> sound, const BandSplitter& whole, const Decay& decay, RoomBand& band) {
    const std::optional<Seconds> time = longestFit(band);
    if (!time)
        return;
    const auto frameAt = [&](double level) {
        return static_cast<std::size_t>(
            std::ranges::lower_bound(decay.remaining, decay.remaining.front() * std::pow(10.0, level / 10),
                                     std::greater{}) -
            decay.remaining.begin());
    };
    const Hertz width = band.edges.high - band.edges.low;
    // The stretch must be long enough to tell the band's edges.
    const std::size_t fewest = framesIn(Seconds{2 * leastTimeBandwidth / width.value}, decay.rate);
    const std::size_t first = frameAt(-15);
    if (first + fewest > sound.size())
        return;
    const std::span<const double> stretch = sound.subspan(first, std::max(frameAt(-35) - first, fewest));
    Samples late(stretch.begin(), stretch.end());
    fade(late, late.size() / 2, late.size() / 2);
    if (BandSplitter(late, decay.rate).shareWithin(band.edges) >= leastLateShareOfBand)
        return;
    const double half = std::pow(band.edges.high / band.edges.low, widthOfMiddle / 2);
    const Band middle{band.centre / half, band.centre * half};
    const Samples energy = squared(BandSplitter(whole.in(middle), decay.rate).in(middle));
    const std::optional<Decay> own =
        integrateDecay(std::span(energy).first(sound.size()), decay.rate, middle.high - middle.low);
    if (!own)
        return;
    RoomBand narrow = band;
    narrow.edges = middle;
    setDecayTimes(*own, narrow);
    if (const std::optional<Seconds> shorter = narrow.t30 ? narrow.t30 : narrow.t20;
        shorter && (*shorter < *time * mostTimeOfMiddle || !band.t20)) {
        narrow.edges = band.edges;
        narrow.leaking = true;
        band = narrow;
    }
}

} // namespace

Seconds RecordedSpan::at(Hertz frequency) const {
    return std::max(Seconds{}, atTop + perOctave * std::log2(top / std::min(frequency, top)));
}

Samples lateralPart(const Signal& ambix) {
    const double azimuth = radians(azimuthOfSource(ambix));
    const double alongY = std::cos(azimuth);
    const double alongX = -std::sin(azimuth);
    Samples side(ambix.frames());
    for (std::size_t n = 0; n < side.size(); ++n)
        side[n] = alongY * ambix.channels[acn::y][n] + alongX * ambix.channels[acn::x][n];
    return side;
}

std::vector<RoomBand> roomParameters(const Signal& response, Band covered, int perOctave,
                                     const UsablePart& usable) {
    const Hertz rate = response.rate;
    const Samples& pressure = response.channels.front();
    const std::size_t onset = onsetOf(pressure, rate).frame;
    const std::size_t first = std::min(std::max(onset, usable.first), pressure.size());
    const std::span<const double> sound = withoutSilentEnd(std::span(pressure).subspan(first));
    const std::optional<std::size_t> echo = lastEchoIn(sound, rate);
    // The limits count from the direct sound, which comes `leadOfOnset` after the onset. The early parts are
    // cut before they are filtered, so that the filters' delay moves no energy across the limits.
    const auto part = [&](const Samples& samples, double fromMs, double toMs) {
        const std::size_t from = framesIn(milliseconds(fromMs), rate);
        return BandSplitter(excerpt({rate, {samples}}, static_cast<std::ptrdiff_t>(onset + from),
                                    framesIn(milliseconds(toMs) + leadOfOnset, rate) - from)
                                .channels.front(),
                            rate);
    };
    const BandSplitter whole(sound, rate);
    const BandSplitter first50 = part(pressure, 0, 50);
    const BandSplitter first80 = part(pressure, 0, 80);
    const bool directional = response.channels.size() >= harmonicCount(1);
    const BandSplitter lateral = part(directional ? lateralPart(response) : pressure, 5, 80);

    std::vector<RoomBand> bands;
    for (const OctaveBand& octave : bandsWithin(covered, rate, perOctave)) {
        RoomBand& band = bands.emplace_back(RoomBand{octave.centre, octave.edges});
        if (!sound.empty() && whole.shareWithin(octave.edges) < leastShareOfExcitedBand) {
            band.limit = BandLimit::notExcited;
            continue;
        }
        band.limit = first > onset ? BandLimit::spoiltStart : BandLimit::none;
        Samples energy = squared(whole.in(octave.edges));
        const std::size_t recorded =
            usable.recorded ? framesIn(usable.recorded->at(octave.edges.high), rate) : pressure.size();
        const std::size_t measured = std::min(sound.size(), std::max(recorded, first) - first);
        if (measured < sound.size())
            energy.resize(measured);
        const Hertz width = octave.edges.high - octave.edges.low;
        const std::optional<Decay> decay =
            integrateDecay(std::span(energy).first(measured), rate, width, echo);
        if (perOctave == 1 && speechBand.contains(octave.centre) && first == onset)
            band.modulation = modulationTransfer(energy, measured, rate, decay);
        if (!decay)
            continue;

        setDecayTimes(*decay, band, echo);
        if (first > onset) {
            avoidLeak(sound.first(measured), whole, *decay, band);
            continue;
        }
        const double total = decay->remaining.front();
        const Seconds filterDelay{2 / (pi * width.value)};
        // Cutting the response spills the neighbouring octaves' energy into one that is much weaker.
        const bool spilt = first50.energyIn(octave.edges) > harmlessSpill * first80.energyIn(octave.edges);
        if (band.range >= leastRangeForRatios && !spilt) {
            const auto clarity = [&](double early, double limitMs) -> std::optional<Decibels> {
                if (early < mostEarlyShare * total)
                    return powerLevel(early / (total - early));
                const std::size_t limit = framesIn(milliseconds(limitMs) + filterDelay, rate);
                return limit < decay->remaining.size()
                           ? std::optional(powerLevel(total / decay->remaining[limit]))
                           : std::nullopt;
            };
            band.c50 = clarity(first50.energyIn(octave.edges), 50);
            band.c80 = clarity(first80.energyIn(octave.edges), 80);
            band.d50 = std::min(first50.energyIn(octave.edges) / total, 1.0);
            band.centreTime = decay->centreTime() - filterDelay;
            if (directional)
                band.lateralFraction = lateral.energyIn(octave.edges) / first80.energyIn(octave.edges);
        }
        if (band.range >= leastRangeForRatios)
            band.energy = total;
        band.spilt = spilt;
        avoidLeak(sound.first(measured), whole, *decay, band);
    }
    return bands;
}

std::vector<RoomBand> withheldBands(Band covered, Hertz rate, int perOctave, BandLimit limit) {
    std::vector<RoomBand> bands;
    for (const OctaveBand& octave : bandsWithin(covered, rate, perOctave))
        bands.push_back({.centre = octave.centre, .edges = octave.edges, .limit = limit});
    return bands;
}

std::vector<RoomBand> noiseDecayParameters(const Samples& pressure, Hertz rate,
                                           std::span<const RoomEvent> decays, Band covered, int perOctave) {
    std::size_t frames = pressure.size();
    std::vector<BandSplitter> sounds;
    for (const RoomEvent& decay : decays) {
        frames = std::min(
            frames, withoutSilentEnd(std::span(pressure).first(decay.end).subspan(decay.switchOff)).size());
        sounds.emplace_back(std::span(pressure).first(decay.end).subspan(decay.first), rate);
    }
    std::vector<RoomBand> bands;
    for (const OctaveBand& octave : bandsWithin(covered, rate, perOctave)) {
        RoomBand& band = bands.emplace_back(RoomBand{octave.centre, octave.edges});
        band.noiseDecays = decays.size();
        if (sounds.empty() || sounds.front().shareWithin(octave.edges) < leastShareOfExcitedBand) {
            band.limit = BandLimit::notExcited;
            continue;
        }
        band.limit = BandLimit::noise;
        Samples energy(frames);
        double steady = 0;
        for (std::size_t n = 0; n < decays.size(); ++n) {
            const Samples own = squared(sounds[n].in(octave.edges));
            const std::size_t off = decays[n].switchOff - decays[n].first;
            steady += mean(std::span(own).first(off));
            std::ranges::transform(energy, std::span(own).subspan(off), energy.begin(), std::plus{});
        }
        const Hertz width = octave.edges.high - octave.edges.low;
        if (const std::optional<Decay> decay = decayOfNoise(energy, steady, rate, width))
            setDecayTimes(*decay, band);
        // One time stands for all in this test, or those that are too long by chance would be favoured.
        const Seconds time = longestFit(band).value_or(Seconds{});
        for (const auto& [given, range] :
             {std::pair{&band.t10, 10.0}, {&band.t15, 15.0}, {&band.t20, 20.0}, {&band.t30, 30.0}})
            if (*given &&
                scatterOfDecayTime(time, Decibels{range}, width, real(decays.size())) > mostScatterOfNoise) {
                given->reset();
                band.limit = BandLimit::fewDecays;
            }
        if (band.t30)
            band.limit = BandLimit::noise;
    }
    return bands;
}

std::optional<std::array<Modulation, speechOctaves>> speechModulation(const std::vector<RoomBand>& octaves) {
    std::array<Modulation, speechOctaves> all{};
    std::size_t count = 0;
    for (const RoomBand& band : octaves)
        if (band.modulation)
            all.at(count++) = *band.modulation;
    return count == speechOctaves ? std::optional(all) : std::nullopt;
}

} // namespace ambilab::dsp
