#include "dsp/room/recorder_gain.hpp"

#include "dsp/core/statistics.hpp"
#include "dsp/room/band_splitter.hpp"
#include "dsp/room/level_history.hpp"
#include "dsp/signal/fft.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>

namespace ambilab::dsp {

namespace {

constexpr Seconds pilotStep = milliseconds(20);
constexpr std::size_t fewestPilotBlocks = 5;
/// In power. The treble of the noise is mostly the microphone's own, and keeps within 1 dB.
constexpr double leastChangeOfGain = 2;

/// The tops of the octaves whose noise shows the gain. A bang has least of the second, so its noise is heard
/// soonest.
constexpr Hertz lowerPilot{8000};
constexpr Hertz upperPilot{20000};

/// The power in the octave below `top`, in each block. The window keeps a loud bass out of it.
Samples pilotPowers(std::span<const double> recording, Hertz rate, Hertz top) {
    const std::size_t block = framesIn(pilotStep, rate);
    const std::size_t size = fastFftSize(block);
    const auto high = static_cast<std::size_t>(std::min(top / rate, 0.45) * real(size));
    Samples powers;
    Samples window(block, 1.0);
    fade(window, block / 2, block / 2);
    fade(window, block / 2, block / 2);
    Samples windowed(block);
    for (std::size_t first = 0; first + block <= recording.size(); first += block) {
        std::ranges::transform(recording.subspan(first, block), window, windowed.begin(), std::multiplies{});
        const Spectrum bins = fft(windowed, size);
        double sum = 0;
        for (std::size_t bin = high / 2; bin < high; ++bin)
            sum += std::norm(bins[bin]);
        powers.push_back(sum);
    }
    return powers;
}

/// In these two octaves a decay fluctuates little, and has nearly one slope.
constexpr Band middleOctaves{Hertz{700}, Hertz{2800}};
constexpr Seconds middleStep = milliseconds(10);
constexpr std::size_t fewestBlocks = 8;

Samples middlePowers(std::span<const double> pressure, Hertz rate) {
    const Samples middle = BandSplitter(pressure, rate).in(middleOctaves);
    return blockPowers(std::span(middle).first(pressure.size()), framesIn(middleStep, rate));
}

Samples inDecibels(Samples powers) {
    std::ranges::transform(powers, powers.begin(),
                           [](double power) { return powerLevel(std::max(power, 0.0)).value; });
    return powers;
}

std::size_t firstBelow(const Samples& levels, std::size_t n, double level) {
    while (n < levels.size() && levels[n] > level)
        ++n;
    return n;
}

/// The largest rise within 30 ms against a line of this slope, from 50 ms on. An echo gives one.
double largestJump(const Samples& powers, std::size_t end, double slope) {
    double jump = 0;
    for (std::size_t n = 5; n < end && n + 2 < powers.size(); ++n)
        jump = std::max(jump, powerLevel((powers[n] + powers[n + 1] + powers[n + 2]) / 3 /
                                         ((powers[n - 2] + powers[n - 1]) / 2 + 1e-300))
                                      .value -
                                  2.5 * slope);
    return jump;
}

/// The standard deviation of levels about their line.
double scatterAboutLine(Samples levels) {
    const FittedLine line = lineThrough(levels);
    for (std::size_t n = 0; n < levels.size(); ++n)
        levels[n] -= line.offset + line.slope * real(n);
    return std::sqrt(meanSquare(levels));
}

bool decaySteepens(std::span<const double> recording, Hertz rate, std::size_t sound) {
    // In decibels. The late slope is fitted between two levels above the noise. Two stretches in a row before
    // that must be shallower, since a weak echo flattens one.
    constexpr double earliest = 6;
    constexpr double stretch = 12;
    constexpr double lateFrom = 20;
    constexpr double lateTo = 4;
    constexpr double mostSteepening = 1.15;
    constexpr double jumpOfEcho = 6;
    const std::size_t on = sound / framesIn(middleStep, rate);
    Samples powers = middlePowers(withoutSilentEnd(recording), rate);
    if (on < fewestBlocks || on + 4 * fewestBlocks > powers.size())
        return false;
    // Unless the noise is the same at both ends, a fade or a gate may have made the knee.
    const double noise = quantileOf(std::span(powers).first(on), 0.5);
    const double last = quantileOf(std::span(powers).last(fewestBlocks), 0.5);
    if (!(last < leastChangeOfGain * noise && noise < leastChangeOfGain * last))
        return false;
    powers.erase(powers.begin(), powers.begin() + static_cast<std::ptrdiff_t>(on));
    Samples levels = runningMedian(powers, 2);
    std::ranges::transform(levels, levels.begin(),
                           [&](double power) { return power - std::min(noise, last); });
    levels = inDecibels(levels);
    const std::size_t top = indexOfMaximum(levels);
    const auto between = [&](double from, double to) {
        return std::span<const double>(levels)
            .first(firstBelow(levels, top, to))
            .subspan(firstBelow(levels, top, from));
    };
    const double floor = powerLevel(noise).value;
    const std::span<const double> late = between(floor + lateFrom, floor + lateTo);
    if (late.size() < fewestBlocks)
        return false;
    const auto scatterOfSlope = [&](std::span<const double> part) {
        const auto first = powers.begin() + (part.data() - levels.data());
        return scatterAboutLine(inDecibels({first, first + std::ssize(part)})) *
               std::sqrt(12 / std::pow(real(part.size()), 3));
    };
    const auto isShallower = [&](double from) {
        const std::span<const double> early = between(from, from - stretch);
        if (early.size() < fewestBlocks)
            return false;
        const double slope = lineThrough(early).slope;
        return lineThrough(late).slope + 2 * std::hypot(scatterOfSlope(early), scatterOfSlope(late)) <
                   mostSteepening * slope &&
               largestJump(powers, firstBelow(levels, top, from - stretch), slope) < jumpOfEcho;
    };
    for (int halves = 0; levels[top] - earliest - stretch * (2 + halves / 2.0) > floor + lateFrom; ++halves)
        if (const double from = levels[top] - earliest - stretch * halves / 2;
            isShallower(from) && isShallower(from - stretch))
            return true;
    return false;
}

/// Whether the noise comes back in a steady ramp. In the holes that lossy coding leaves, it comes back at
/// once.
bool risesSteadily(std::span<const double> powers, double reached) {
    constexpr double mostScatterOfRamp = 1.2;
    const Samples ramp = inDecibels(
        {powers.begin(), std::ranges::find_if(powers, [&](double power) { return power >= reached; })});
    if (ramp.size() < fewestPilotBlocks)
        return false;
    return lineThrough(ramp).slope * real(ramp.size()) > powerLevel(leastChangeOfGain).value / 2 &&
           scatterAboutLine(ramp) < mostScatterOfRamp;
}

bool noiseSwells(std::span<const double> recording, Hertz rate, std::size_t sound, Hertz pilot) {
    const Samples powers = pilotPowers(withoutSilentEnd(recording), rate, pilot);
    const std::size_t on = sound / framesIn(pilotStep, rate);
    if (on < fewestPilotBlocks || on + 4 * fewestPilotBlocks > powers.size())
        return false;
    const double before = quantileOf(std::span(powers).first(on), 0.25);
    const Samples after = runningMedian(std::span(powers).subspan(on), fewestPilotBlocks / 2);
    const auto dip = std::ranges::min_element(after);
    const std::span<const double> rest(dip, after.end());
    const double recovered = quantileOf(rest.last(std::max(rest.size() / 3, std::size_t{1})), 0.5);
    // The dip must be where the decay ends: a lull in the noise could come at any time.
    const auto quiet =
        std::ranges::find_if(after.begin() + 2, after.end(), [&](double each) { return each < before; });
    const bool endsDecay = dip - quiet <= quiet - after.begin();
    return *dip > 0 && endsDecay && before > leastChangeOfGain * *dip &&
           recovered > leastChangeOfGain * *dip && recovered < leastChangeOfGain * before &&
           risesSteadily(rest, std::min(before, recovered));
}

} // namespace

bool gainRisesInDecay(std::span<const double> recording, Hertz rate, std::size_t sound) {
    return noiseSwells(recording, rate, sound, lowerPilot) ||
           noiseSwells(recording, rate, sound, upperPilot) || decaySteepens(recording, rate, sound);
}

std::optional<std::size_t> endOfDucking(std::span<const double> pressure, Hertz rate) {
    // The line is fitted between these levels below the top, and 10 dB above the noise.
    constexpr Decibels fitFrom{20};
    constexpr Decibels fitTo{45};
    constexpr Decibels overNoise{10};
    constexpr Decibels shortestFit{12};
    // A fade grows steeper as it goes, and ends the response.
    constexpr double mostBend = 1.4;
    constexpr double latestFit = 0.85;
    constexpr double leastPeakAtStart = 0.7;
    // Under a balcony the first 100 ms may lack 3 dB.
    constexpr Decibels leastDeficit{4};
    constexpr std::size_t earlyBlocks = 11;
    // An echo raises the line too, but at once.
    constexpr double leastShareOfJump = 0.8;

    pressure = withoutSilentEnd(pressure);
    const std::size_t block = framesIn(middleStep, rate);
    const Samples powers = middlePowers(pressure, rate);
    if (powers.size() < 3 * fewestBlocks)
        return std::nullopt;
    const Samples smooth = runningMedian(powers, 2);
    const Decibels noise = powerLevel(quietestPower(smooth));
    const Samples levels = inDecibels(smooth);
    const std::size_t top = indexOfMaximum(levels);
    const double lowest = std::max(levels[top] - fitTo.value, (noise + overNoise).value);
    const std::size_t first = firstBelow(levels, top, levels[top] - fitFrom.value);
    const std::size_t end = firstBelow(levels, top, lowest);
    if (levels[top] - fitFrom.value - lowest < shortestFit.value || end < first + fewestBlocks ||
        real(end) > latestFit * real(levels.size()))
        return std::nullopt;
    const std::span<const double> late = std::span(levels).first(end).subspan(first);
    const FittedLine line = lineThrough(late);
    if (lineThrough(late.last(late.size() / 2)).slope <
        mostBend * lineThrough(late.first(late.size() / 2)).slope)
        return std::nullopt;

    // A recording ends in steady noise. A response that was faded out has its late slope from the fade.
    if (const std::span<const double> rest = std::span(levels).subspan(std::max(end, levels.size() * 4 / 5));
        lineThrough(rest).slope < line.slope / 3)
        return std::nullopt;
    // It takes a loud start to set a limiter off. Far from its source, a large hall swells without one.
    if (peakOf(pressure.first(2 * block)) < leastPeakAtStart * peakOf(pressure))
        return std::nullopt;

    double expected = 0;
    double found = 0;
    for (std::size_t n = 1; n < std::min(earlyBlocks, first); ++n) {
        expected += std::pow(10.0, (line.offset + line.slope * (real(n) - real(first))) / 10);
        found += powers[n];
    }
    const Decibels deficit = powerLevel(expected / (found + 1e-300));
    return deficit > leastDeficit && largestJump(powers, end, line.slope) < leastShareOfJump * deficit.value
               ? std::optional(first * block)
               : std::nullopt;
}

bool noiseMeetsLimiter(std::span<const double> recording, Hertz rate) {
    // Ten peaks of Gaussian noise come this near to the highest in about one recording of 10,000.
    constexpr std::size_t fewestPeaks = 10;
    constexpr double nearCeiling = 0.985;
    // Noise with a lower crest factor is saturated, which does not outlast it.
    constexpr double leastCrest = 2.5;
    // Noise that repeats has the same peak again and again, with the same waveform around it.
    constexpr double mostCorrelation = 0.95;
    const std::size_t block = framesIn(pilotStep, rate);
    const double ceiling = nearCeiling * peakOf(recording);
    std::vector<std::span<const double>> peaks;
    for (std::size_t n = block; n + block < recording.size() && peaks.size() < fewestPeaks; ++n) {
        if (std::abs(recording[n]) <= ceiling)
            continue;
        const std::span<const double> around = recording.subspan(n - block / 2, block);
        const double rms = std::sqrt(meanSquare(around));
        const auto isSame = [&](std::span<const double> other) {
            return std::inner_product(around.begin(), around.end(), other.begin(), 0.0) >
                   mostCorrelation * real(block) * rms * std::sqrt(meanSquare(other));
        };
        if (ceiling > leastCrest * rms && std::ranges::none_of(peaks, isSame))
            peaks.push_back(around);
        n += block;
    }
    return peaks.size() == fewestPeaks;
}

bool gainFallsDuring(std::span<const double> recording, Hertz rate, std::size_t first, std::size_t end) {
    const Samples powers = pilotPowers(withoutSilentEnd(recording), rate, lowerPilot);
    const std::size_t block = framesIn(pilotStep, rate);
    first /= block;
    end /= block;
    if (first < fewestPilotBlocks || end < first + fewestPilotBlocks ||
        end + fewestPilotBlocks > powers.size())
        return false;
    const std::span<const double> all(powers);
    // Between two other sweeps, what is heard at both ends may be reverberation. In the treble, that of any
    // room falls by more than 4 dB in a second.
    constexpr double slowestDecay = 4;
    constexpr std::size_t blocksAtEnd = 15;
    const auto isDecay = [](std::span<const double> part) {
        return lineThrough(inDecibels({part.begin(), part.end()})).slope < -slowestDecay * pilotStep.value;
    };
    if (isDecay(all.first(first)) && isDecay(all.last(std::min(blocksAtEnd, all.size() - end))))
        return false;
    const double during = quantileOf(all.first(end).subspan(first), 0.25);
    return during > 0 && quantileOf(all.first(first), 0.1) > leastChangeOfGain * during &&
           quantileOf(all.last(fewestPilotBlocks), 0.5) > leastChangeOfGain * during;
}

} // namespace ambilab::dsp
