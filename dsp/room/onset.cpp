#include "dsp/room/onset.hpp"

#include "dsp/core/statistics.hpp"
#include "dsp/room/level_history.hpp"

#include <algorithm>
#include <cmath>

namespace ambilab::dsp {

namespace {

/// The bulk of a response is its loudest stretch of this length. A click has a high peak, but less energy.
constexpr Seconds bulkLength = milliseconds(50);
/// In no room is the direct sound followed by silence for longer: the next path would be 34 m more.
constexpr Seconds longestSilenceInResponse = milliseconds(100);
/// Against the median magnitude before the response. Gaussian noise reaches it in one sample of 10⁹.
constexpr double highestPeakOfNoise = 9;
/// In amplitude. The peaks of a decay are no higher than this against those of a moment before.
constexpr double marginOverBackground = 1.5;

/// A direct sound is there at full strength within this time, which speech and pre-ringing are not.
constexpr Seconds attackOfResponse = milliseconds(10);
constexpr double leastShareInAttack = 0.3;
/// In energy. A sweep's harmonics have less than the first; what has less than the second changes no figure.
constexpr double leastShareBeforeRepeat = 0.05;
constexpr double leastShareBeforeEcho = 0.003;
/// In power: reverberation against the noise, and against the reverberation after an echo.
constexpr double clearlyApart = 10;

/// Crosstalk is one pulse, with nothing but noise between it and the sound.
constexpr Seconds crosstalkLength = milliseconds(2);
constexpr Seconds shortestGapAfterCrosstalk = milliseconds(5);
constexpr double silenceAfterCrosstalk = 1e-3;
/// In amplitude. No reflection is twice as strong as a direct sound that has a free path. At the very start
/// of a recording no sound has had the time to arrive, so less will do.
constexpr double soundOverCrosstalk = 2;
constexpr double soundOverCrosstalkAtStart = 1.3;
/// A direct sound that has gone round an obstacle is weak too, but it has lost its treble.
constexpr double leastBrightnessOfCrosstalk = 0.5;

double energyOfStretch(std::span<const double> samples) {
    return meanSquare(samples) * real(samples.size());
}

/// The power of the slope against that of the sound.
double brightnessOf(std::span<const double> samples) {
    double slope = 0;
    for (std::size_t n = 1; n < samples.size(); ++n)
        slope += (samples[n] - samples[n - 1]) * (samples[n] - samples[n - 1]);
    return slope / (energyOfStretch(samples) + 1e-300);
}

class OnsetSearch {
public:
    OnsetSearch(std::span<const double> samples, Hertz sampleRate, double background)
        : pressure(samples), rate(sampleRate), least(marginOverBackground * background) {}

    [[nodiscard]] Onset result() const {
        const Rise main = riseBefore(pressure.size());
        Rise rise = main;
        for (Rise earlier = riseBefore(rise.frame); leadsUpTo(earlier, rise);
             earlier = riseBefore(rise.frame))
            rise = earlier;
        const std::size_t first = rise.frame;
        return {first - std::min(first, framesIn(leadOfOnset, rate)),
                peakOf(pressure.first(first)) >= main.threshold};
    }

private:
    struct Rise {
        std::size_t frame = 0;
        double threshold = 0;
        double peak = 0;
        double bulkPower = 0;
    };

    [[nodiscard]] std::span<const double> from(std::size_t first, Seconds length) const {
        first = std::min(first, pressure.size());
        return pressure.subspan(first, std::min(framesIn(length, rate), pressure.size() - first));
    }

    [[nodiscard]] std::size_t firstAbove(std::size_t first, double threshold) const {
        while (first < pressure.size() && std::abs(pressure[first]) < threshold)
            ++first;
        return first;
    }

    [[nodiscard]] double sustainedPower(std::span<const double> samples) const {
        return quantileOf(blockPowers(samples, framesIn(milliseconds(1), rate)), 0.5);
    }

    /// Of the loudest sound before the frame `end`.
    [[nodiscard]] Rise riseBefore(std::size_t end) const {
        const std::size_t length = framesIn(bulkLength, rate);
        const std::size_t gap = framesIn(longestSilenceInResponse, rate);
        std::size_t start = 0;
        double most = 0;
        for (std::size_t first = 0; first < end; first += length / 2)
            if (const double energy = energyOfStretch(pressure.subspan(first, std::min(length, end - first)));
                energy > most) {
                start = first;
                most = energy;
            }
        const std::size_t bulkEnd = std::min(start + length, end);
        // The direct sound may be the highest peak, and yet lie just before the bulk.
        const double peak = peakOf(pressure.first(bulkEnd).subspan(start - std::min(start, gap)));
        Samples earlier(pressure.begin(),
                        pressure.begin() + static_cast<std::ptrdiff_t>(start > 2 * gap ? start - gap : 0));
        std::ranges::transform(earlier, earlier.begin(), [](double p) { return std::abs(p); });
        const double threshold =
            std::clamp(std::max(highestPeakOfNoise * median(earlier), least), peak / 10, peak / 2);

        std::size_t first = bulkEnd;
        for (std::size_t n = first; n-- > 0 && std::min(first, start) <= n + gap;)
            if (std::abs(pressure[n]) >= threshold)
                first = n;
        return {afterCrosstalk({first, threshold}), threshold, peak, most / real(length)};
    }

    /// Whether the later sound is only an echo within the response that begins with the earlier.
    [[nodiscard]] bool leadsUpTo(const Rise& earlier, const Rise& later) const {
        const std::size_t attack = framesIn(attackOfResponse, rate);
        if (earlier.frame + attack > later.frame || earlier.peak <= least ||
            later.frame - earlier.frame > framesIn(latestReflection, rate))
            return false;
        const std::span<const double> between = pressure.first(later.frame).subspan(earlier.frame);
        const double noise = std::max(quietestPower(blockPowers(pressure, attack)),
                                      sustainedPower(pressure.first(earlier.frame)));
        const double reverberation =
            sustainedPower(between.first(std::min(between.size(), framesIn(longestSilenceInResponse, rate))));
        const bool attacks = meanSquare(between.first(attack)) >= leastShareInAttack * earlier.bulkPower;
        // Noise that runs from the recording's start up to the response neither rises nor falls.
        const bool risesOrFalls = earlier.frame > attack ||
                                  meanSquare(between.first(attack)) > 2 * meanSquare(between.last(attack));
        if (!attacks || !risesOrFalls || reverberation <= clearlyApart * noise)
            return false;
        const double share = energyOfStretch(between) / energyOfStretch(pressure.subspan(later.frame));
        const bool goesOn =
            clearlyApart * sustainedPower(between.last(std::min(between.size(), 3 * attack))) >=
            sustainedPower(from(later.frame + attack, bulkLength));
        return share >= (goesOn ? leastShareBeforeEcho : leastShareBeforeRepeat);
    }

    /// The rise's own frame, unless that is crosstalk.
    [[nodiscard]] std::size_t afterCrosstalk(const Rise& rise) const {
        const std::span<const double> pulse = from(rise.frame, crosstalkLength);
        const std::size_t end = rise.frame + pulse.size();
        const double peak = peakOf(pulse);
        const std::size_t next = firstAbove(end, std::max(rise.threshold, peak / 3));
        if (next == pressure.size() || next < rise.frame + framesIn(shortestGapAfterCrosstalk, rate))
            return rise.frame;
        const std::span<const double> sound = from(next, shortestGapAfterCrosstalk);
        const double noise = quietestPower(blockPowers(pressure, framesIn(attackOfResponse, rate)));
        const bool isAlone = sustainedPower(pressure.first(next).subspan(end)) <
                             std::max(silenceAfterCrosstalk * peak * peak, 4 * noise);
        const bool isWeak = peakOf(sound) >= peak * (rise.frame < pulse.size() ? soundOverCrosstalkAtStart
                                                                               : soundOverCrosstalk);
        // The first frame of each belongs to its slope.
        const auto brightnessAt = [&](std::size_t frame) {
            return brightnessOf(from(frame - std::min<std::size_t>(frame, 1), crosstalkLength));
        };
        // A pulse that reverberation follows before the stronger one comes is a direct sound.
        const bool beginsThere = sustainedPower(pressure.first(next).subspan(end)) * clearlyApart <=
                                 sustainedPower(from(next, bulkLength * 2)) + 40 * noise;
        return isAlone && isWeak && beginsThere &&
                       brightnessAt(rise.frame) >= leastBrightnessOfCrosstalk * brightnessAt(next)
                   ? next
                   : rise.frame;
    }

    std::span<const double> pressure;
    Hertz rate;
    double least;
};

} // namespace

Onset onsetOf(std::span<const double> pressure, Hertz rate, double background) {
    return OnsetSearch(pressure, rate, background).result();
}

std::optional<std::size_t> lastEchoIn(std::span<const double> pressure, Hertz rate) {
    constexpr Seconds step = milliseconds(10);
    // Until 80 ms, reflections are sparse in any large room. The block of an echo has 8 dB more than those
    // before it, which diffuse sound has not, and a part of the energy that shows in T30.
    constexpr std::size_t firstBlock = 8;
    constexpr std::size_t blocksBefore = 3;
    constexpr double leastRise = 6;
    constexpr double leastShare = 1e-4;
    const std::size_t block = framesIn(step, rate);
    const Samples powers = blockPowers(
        pressure.first(std::min(pressure.size(), framesIn(latestReflection + step, rate))), block);
    const double least = leastShare * mean(powers) * real(powers.size());
    for (std::size_t n = powers.size(); n-- > firstBlock;)
        if (powers[n] > least &&
            powers[n] > leastRise * mean(std::span(powers).subspan(n - 1 - blocksBefore, blocksBefore)))
            return n * block;
    return std::nullopt;
}

} // namespace ambilab::dsp
