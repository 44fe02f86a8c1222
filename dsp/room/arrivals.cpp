#include "dsp/room/arrivals.hpp"

#include "dsp/core/statistics.hpp"
#include "dsp/room/envelope.hpp"
#include "dsp/room/onset.hpp"

#include <algorithm>
#include <array>
#include <functional>
#include <tuple>

namespace ambilab::dsp {

namespace {

constexpr Band bandOfArrays{Hertz{1500}, Hertz{4500}};
/// A tetrahedron's direction error grows with the frequency squared, and is 9° in that band.
constexpr std::array lowerBandsOfArrays{Band{Hertz{1000}, Hertz{3000}}, Band{Hertz{700}, Hertz{2100}},
                                        Band{Hertz{500}, Hertz{1500}}};
constexpr Decibels harmlessNeighbour{-15};
constexpr Band bandOfExactResponses{Hertz{3500}, Hertz{10500}};
/// Of the residuals in that band against those in the usual one. An array's are four times as large, and
/// those that only the reverberation causes are half as large.
constexpr double mostGrowthOfResidual = 1.3;
constexpr double harmlessResidual = 0.002;
/// A response that has lost more there ends within the band, and its pulses would ring.
constexpr Decibels mostLossInWideBand{3};
/// A lower band's residual must be this much smaller to count as cleaner. An array's halves with each.
constexpr double cleanerResidual = 0.7;

/// After the response's onset. A loudspeaker's pulse has peaked by then.
constexpr Seconds searchForDirectSound = milliseconds(5);
/// In power, against the highest peak in that time. An earlier, weaker one is the pulse's own pre-ringing.
constexpr double weakestDirectSound = 0.1;

/// The reverberation around a peak is the median of this much time to either side.
constexpr Seconds surroundings = milliseconds(20);
/// In power, against that median. Diffuse sound reaches it less than once in ten responses.
constexpr double standingOut = 22;
/// The early part is a tenth of the whole, so it can do with less for as few false alarms.
constexpr Seconds earlyPart = milliseconds(100);
constexpr double standingOutEarly = 16;
/// A peak that is one plane wave needs only this much.
constexpr double standingOutAsPlaneWave = 2;
constexpr double residualOfPlaneWave = 0.1;
/// With more, the direction can be 15° off.
constexpr double residualOfMixedWaves = 0.3;
/// Against 1, and against the direct sound's. Two equal waves that are 65° apart give this, and an array's
/// own errors less.
constexpr double mostErrorOfLength = 0.16;
/// In power, against the mean of the moments before and after it. Diffuse sound has no such gaps.
constexpr double standingAlone = 100;

/// A loudspeaker rings for this long, and an arrival's ringing comes from the same direction as it does.
constexpr Seconds ringingOfSource = milliseconds(3);
constexpr Decibels ringingBelowItsArrival{10};
constexpr Degrees scatterOfRinging{15};

constexpr std::size_t mostReflections = 100;

std::ptrdiff_t signedFrames(std::size_t frames) {
    return static_cast<std::ptrdiff_t>(frames);
}

std::span<const double> around(const Samples& power, std::size_t frame, std::size_t reach) {
    const std::size_t first = frame - std::min(frame, reach);
    return std::span(power).subspan(first, std::min(frame + reach + 1, power.size()) - first);
}

bool isPeak(const BandEnvelope& envelope, std::size_t frame) {
    const Samples& power = envelope.power();
    // One and a half pulses reach past the filter's first sidelobe.
    return frame > 0 && frame + 1 < power.size() && power[frame] > power[frame - 1] &&
           power[frame] >= power[frame + 1] &&
           power[frame] >= peakOf(around(power, frame, envelope.resolution() * 3 / 2));
}

Band usualBandAt(Hertz rate) {
    const double scale = std::min(1.0, rate / 2 / (bandOfArrays.low + bandOfArrays.high));
    return {bandOfArrays.low * scale, bandOfArrays.high * scale};
}

/// The direct sound's frame, and the usual band.
RoomArrivals startOf(const Signal& response) {
    const std::size_t lead = framesIn(milliseconds(1), response.rate);
    const std::ptrdiff_t first =
        signedFrames(onsetOf(response.channels.front(), response.rate).frame) - signedFrames(lead);
    const std::size_t frames = lead + framesIn(searchForDirectSound, response.rate);
    const BandEnvelope usual(response, usualBandAt(response.rate), first, frames);
    const std::size_t highest = indexOfMaximum(usual.power());
    std::size_t direct = 0;
    while (direct < highest &&
           !(isPeak(usual, direct) && usual.power()[direct] > weakestDirectSound * usual.power()[highest]))
        ++direct;
    return {usualBandAt(response.rate),
            static_cast<std::size_t>(std::max<std::ptrdiff_t>(first + signedFrames(direct), 0)),
            usual.isDirectional()};
}

/// The median around each stretch of a quarter of `reach`, from frame `first` on.
Samples reverberationIn(const BandEnvelope& envelope, std::size_t first, std::size_t reach) {
    const Samples& power = envelope.power();
    const std::size_t stride = std::max<std::size_t>(envelope.resolution() / 2, 1);
    Samples medians;
    for (std::size_t middle = first + reach / 8; middle < power.size() + reach / 4; middle += reach / 4) {
        Samples values;
        for (std::size_t n = middle - std::min(middle - first, reach);
             n < std::min(middle + reach, power.size()); n += stride)
            values.push_back(power[n]);
        medians.push_back(median(std::move(values)));
    }
    return medians;
}

bool standsAlone(const BandEnvelope& envelope, std::size_t frame) {
    const auto energy = [&](std::size_t reach) {
        const std::span<const double> values = around(envelope.power(), frame, reach);
        return mean(values) * real(values.size());
    };
    const std::size_t pulse = envelope.resolution();
    return envelope.power()[frame] > standingAlone * (energy(3 * pulse) - energy(pulse)) / real(4 * pulse);
}

bool isMixed(const BandEnvelope::Wave& wave, const BandEnvelope::Wave& direct) {
    return wave.residual > residualOfMixedWaves ||
           std::min(std::abs(wave.length / direct.length - 1), std::abs(wave.length - 1)) > mostErrorOfLength;
}

struct Candidate {
    RoomArrival arrival;
    bool distinct = false;
    bool prominent = false;
};

/// Every peak that is strong enough, after the direct sound at frame `direct`.
std::vector<Candidate> candidatesIn(const BandEnvelope& envelope, std::size_t direct, Hertz rate) {
    const Samples& power = envelope.power();
    const std::size_t reach = std::max(framesIn(surroundings, rate), 12 * envelope.resolution());
    const Samples reverberation = reverberationIn(envelope, direct, reach);
    const double weakest = power[direct] * std::pow(amplitudeRatio(weakestReflection), 2);
    const BandEnvelope::Wave directWave = envelope.waveAt(direct);
    std::vector<Candidate> candidates;
    for (std::size_t n = direct; n < power.size(); ++n) {
        if (n > direct && (n <= direct + envelope.resolution() || power[n] < weakest || !isPeak(envelope, n)))
            continue;
        const BandEnvelope::Wave wave = envelope.waveAt(n);
        const double excess = power[n] / (reverberation.at((n - direct) / (reach / 4)) + 1e-300);
        const bool prominent =
            n == direct ||
            excess > (durationOf(n - direct, rate) < earlyPart ? standingOutEarly : standingOut);
        const bool planeWave = envelope.isDirectional() && wave.residual < residualOfPlaneWave &&
                               excess > standingOutAsPlaneWave;
        candidates.push_back({{durationOf(n - direct, rate), powerLevel(power[n] / power[direct]),
                               wave.direction, isMixed(wave, directWave)},
                              prominent || planeWave || standsAlone(envelope, n),
                              prominent});
    }
    return candidates;
}

/// Each echo is put down to the strongest peak within it.
void markEchoes(std::vector<Candidate>& candidates, const std::vector<Echo>& echoes) {
    for (const Echo& echo : echoes) {
        Candidate* strongest = nullptr;
        for (Candidate& each : candidates)
            if (each.arrival.delay >= echo.from && each.arrival.delay <= echo.to &&
                (strongest == nullptr || each.arrival.level > strongest->arrival.level))
                strongest = &each;
        if (strongest == nullptr)
            continue;
        strongest->distinct = strongest->prominent = true;
        if (strongest->arrival.echo != Audibility::likely)
            strongest->arrival.echo = echo.audibility;
    }
}

bool isRingingOf(const RoomArrival& weak, const RoomArrival& strong) {
    return std::abs((weak.delay - strong.delay).value) < ringingOfSource.value &&
           weak.level < strong.level - ringingBelowItsArrival &&
           angleBetween(weak.direction, strong.direction) < scatterOfRinging;
}

/// Reads each direction again in the lower bands that resolve its arrival, and keeps that of the cleanest
/// plane wave. An array's own error lessens downwards, and other sound's share grows. `usual` starts `lead`
/// frames before the direct sound.
void refineDirections(const Signal& response, const BandEnvelope& usual, std::size_t lead,
                      RoomArrivals& found) {
    const auto frameOf = [&](const RoomArrival& arrival) {
        return lead + framesIn(arrival.delay, response.rate);
    };
    std::vector<BandEnvelope> lower;
    lower.reserve(lowerBandsOfArrays.size());
    for (const Band band : lowerBandsOfArrays)
        lower.emplace_back(response, band, signedFrames(found.direct) - signedFrames(lead),
                           frameOf(found.each.back()) + lead);
    for (RoomArrival& arrival : found.each) {
        BandEnvelope::Wave best = usual.waveAt(frameOf(arrival));
        for (const BandEnvelope& envelope : lower) {
            const bool crowded = std::ranges::any_of(found.each, [&](const RoomArrival& other) {
                return &other != &arrival && other.level > arrival.level + harmlessNeighbour &&
                       std::abs(real(frameOf(other)) - real(frameOf(arrival))) < real(envelope.resolution());
            });
            if (const BandEnvelope::Wave wave = envelope.waveAt(frameOf(arrival));
                !crowded && wave.residual < cleanerResidual * best.residual) {
                best = wave;
                arrival.direction = wave.direction;
                arrival.mixed = isMixed(wave, envelope.waveAt(lead));
            }
        }
    }
}

/// In an envelope whose frame `lead` is the direct sound.
std::vector<RoomArrival> arrivalsIn(const BandEnvelope& envelope, std::size_t lead, Hertz rate,
                                    const std::vector<Echo>& echoes) {
    if (!(envelope.power()[lead] > 0))
        return {};
    std::vector<Candidate> candidates = candidatesIn(envelope, lead, rate);
    markEchoes(candidates, echoes);
    std::erase_if(candidates, std::not_fn(&Candidate::distinct));
    std::ranges::stable_sort(candidates, std::greater{}, [](const Candidate& each) {
        return std::tuple(each.arrival.delay == Seconds{}, each.arrival.echo != Audibility::unlikely,
                          each.prominent, each.arrival.level.value);
    });
    std::vector<RoomArrival> arrivals;
    for (const Candidate& each : candidates)
        if (arrivals.size() <= mostReflections &&
            std::ranges::none_of(arrivals,
                                 [&](const RoomArrival& kept) { return isRingingOf(each.arrival, kept); }))
            arrivals.push_back(each.arrival);
    std::ranges::sort(arrivals, {}, &RoomArrival::delay);
    return arrivals;
}

/// Whether most of the strongest arrivals are plane waves in the wide band as much as in the usual one. The
/// direct sound alone cannot tell, as an array may be equalised for the front.
bool isExact(const BandEnvelope& usual, const BandEnvelope& wide, std::size_t lead, Hertz rate,
             std::vector<RoomArrival> arrivals) {
    constexpr std::size_t mostWitnesses = 5;
    std::erase_if(arrivals, [](const RoomArrival& each) { return each.mixed; });
    std::ranges::sort(arrivals, std::greater{}, &RoomArrival::level);
    arrivals.resize(std::min(arrivals.size(), mostWitnesses));
    const auto clean = std::ranges::count_if(arrivals, [&](const RoomArrival& each) {
        const std::size_t frame = lead + framesIn(each.delay, rate);
        return wide.waveAt(frame).residual <
               mostGrowthOfResidual * usual.waveAt(frame).residual + harmlessResidual;
    });
    return 2 * clean > std::ssize(arrivals) &&
           powerLevel(usual.power()[lead] / wide.power()[lead]) < mostLossInWideBand;
}

} // namespace

RoomArrivals findArrivals(const Signal& response, std::optional<Band> band) {
    const Hertz rate = response.rate;
    RoomArrivals found = startOf(response);
    found.band = band.value_or(found.band);
    const std::size_t lead = framesIn(milliseconds(5), rate);
    // Digital silence at the end would pass for the gaps between reflections.
    const Samples& pressure = response.channels.front();
    const auto end = static_cast<std::size_t>(
        pressure.rend() - std::find_if(pressure.rbegin(), pressure.rend(), [](double p) { return p != 0; }));
    const auto envelopeIn = [&](Band edges) {
        return BandEnvelope(response, edges, signedFrames(found.direct) - signedFrames(lead),
                            2 * lead + std::min(framesIn(latestReflection, rate),
                                                std::max(end, found.direct) - found.direct));
    };
    const std::vector<Echo> echoes = findEchoes(pressure, rate, found.direct, latestReflection);
    const BandEnvelope envelope = envelopeIn(found.band);
    found.each = arrivalsIn(envelope, lead, rate, echoes);
    if (band || !found.directional || found.each.empty())
        return found;
    if (rate / 2 >= bandOfExactResponses.low + bandOfExactResponses.high)
        if (const BandEnvelope wide = envelopeIn(bandOfExactResponses);
            isExact(envelope, wide, lead, rate, found.each)) {
            found.band = bandOfExactResponses;
            found.each = arrivalsIn(wide, lead, rate, echoes);
            return found;
        }
    refineDirections(response, envelope, lead, found);
    return found;
}

EnergyTimeCurve energyTimeCurve(const Signal& response, const RoomArrivals& arrivals) {
    const Hertz rate = response.rate;
    const std::size_t step = std::max<std::size_t>(
        framesIn(Seconds{0.25 / (arrivals.band.high - arrivals.band.low).value}, rate), 1);
    const std::size_t lead = (framesIn(milliseconds(10), rate) / step + 1) * step;
    const BandEnvelope envelope({rate, {response.channels.front()}}, arrivals.band,
                                signedFrames(arrivals.direct) - signedFrames(lead),
                                lead + std::max(response.frames(), arrivals.direct + 1) - arrivals.direct);
    EnergyTimeCurve curve{-durationOf(lead, rate), durationOf(step, rate)};
    for (std::size_t n = 0; n < envelope.power().size(); n += step)
        curve.levels.push_back(powerLevel(peakOf(around(envelope.power(), n, step / 2))) -
                               powerLevel(envelope.power()[lead]));
    return curve;
}

} // namespace ambilab::dsp
