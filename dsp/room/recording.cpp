#include "dsp/room/recording.hpp"

#include "dsp/core/statistics.hpp"
#include "dsp/room/level_history.hpp"
#include "dsp/room/onset.hpp"
#include "dsp/signal/steady_noise.hpp"
#include "dsp/signal/waveform_faults.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>
#include <set>
#include <utility>

namespace ambilab::dsp {

namespace {

constexpr Seconds historyStep = milliseconds(5);
/// The sustained level is the median of 35 ms.
constexpr std::size_t reachOfLevel = 3;
/// Below this, single modes beat and traffic rumbles.
constexpr Hertz lowestOfHistory{400};

// All ratios are of power.

/// A new sound raises the sustained level by 9 dB, which the fluctuation of a decay does not.
constexpr double leastRiseOfSound = 8;
constexpr double leastSoundOverNoise = 10;
/// Against the loudest: what still ends the decay before it, what is worth a mention, and what is used.
constexpr double faintestSound = 1e-4;
constexpr double faintestNotableSound = 3e-3;
constexpr double faintestUsedSound = 0.03;
/// An echo is not 13 dB above the sound that it repeats.
constexpr double mostEchoOverSound = 20;
/// Echoes fall from one to the next. Three sounds within 6 dB are each made anew.
constexpr std::size_t shortestTrain = 3;
constexpr double spreadOfTrain = 4;
constexpr Seconds shortestGapInTrain = milliseconds(350);

/// A decay stays within 6 dB of its top for 0.6 of the time that the next 10 dB take, and falls by 4 dB from
/// the first third of that to the last. A sound that is kept up stays longer, and does not fall.
constexpr double longestTopOfDecay = 1.4;
constexpr double leastFallOfDecay = 1.3;
constexpr Seconds shortestSustainedSound = milliseconds(100);
/// Syllables are shorter.
constexpr Seconds shortestNoiseBurst = milliseconds(400);
constexpr std::size_t reachOfSlowLevel = 12;
constexpr Seconds shortestEvenNoise = milliseconds(700);
constexpr double mostSpreadOfNoise = 2;
constexpr double mostSagOfNoise = 1.8;
/// A decay takes as long for its first 10 dB as for the next. Without a sharp start, a sound that takes
/// longer is speech. So is one that takes far longer, and swells by 4 dB again and again.
constexpr double longestTopOfSoftSound = 1.5;
constexpr double longestTopOfSwellingSound = 2;
constexpr double leastSwell = 2.5;
/// A direct sound rises by 13 dB within 10 ms, to nearly the level that follows it.
constexpr double leastRiseOfAttack = 20;
constexpr double leastShareOfAttack = 0.3;
/// A pulse this far above the sustained level, with a tenth of its energy, is a response in a dry place.
constexpr double pulseOverLevel = 30;
constexpr double leastShareOfPulse = 0.1;

Samples withoutBass(std::span<const double> samples, Hertz rate) {
    return std::move(
        highPassed({rate, {Samples(samples.begin(), samples.end())}}, lowestOfHistory).channels.front());
}

/// A sound with its echoes, in blocks.
struct HeardSound {
    std::size_t first = 0;
    double top = 0;
    std::size_t end = 0;
    bool isSharp = false;
    Excitation excitation = Excitation::none;
    std::size_t steadyFrom = 0;
    std::size_t switchOff = 0;
};

/// The blocks around the highest level that are within 6 dB of it.
struct Plateau {
    std::size_t first = 0;
    std::size_t end = 0;
    std::size_t fallen = 0; ///< Where the level has fallen by 10 dB more.
    bool sustained = false;
};

Plateau plateauIn(std::span<const double> levels) {
    std::size_t first = indexOfMaximum(levels);
    std::size_t end = first;
    const double top = peakOf(levels);
    while (first > 0 && levels[first - 1] > top / 4)
        --first;
    while (end < levels.size() && levels[end] > top / 4)
        ++end;
    std::size_t fallen = end;
    while (fallen < levels.size() && levels[fallen] > top / 40)
        ++fallen;
    const std::span<const double> held = levels.subspan(first, end - first);
    const Seconds duration = historyStep * real(held.size());
    const std::size_t third = held.size() / 3;
    // The longer it lasts, the more a sound may sag and still be noise. A decay that is faded out falls by 4
    // dB.
    const bool isLong =
        fallen < levels.size() && real(held.size()) > 2 * longestTopOfDecay * real(fallen - end);
    return {first, end, fallen,
            duration >= shortestSustainedSound &&
                mean(held.first(third)) <
                    (isLong ? mostSagOfNoise : leastFallOfDecay) * mean(held.last(third)) &&
                (fallen < levels.size() ? real(held.size()) > longestTopOfDecay * real(fallen - end)
                                        : duration >= shortestNoiseBurst || held.size() == levels.size())};
}

class SoundHistory {
public:
    SoundHistory(std::span<const double> pressure, Hertz rate)
        : block(framesIn(historyStep, rate)), powers(blockPowers(withoutBass(pressure, rate), block)),
          levels(runningMedian(powers, reachOfLevel)), top(peakOf(levels)), noise(quietestPower(levels)) {}

    [[nodiscard]] std::size_t frameOf(std::size_t n) const { return n * block; }

    [[nodiscard]] std::vector<HeardSound> sounds() const {
        const std::vector<HeardSound> each = rises();
        const bool isTrain = std::ranges::count_if(each, [&](const HeardSound& rise) {
                                 return rise.top * spreadOfTrain >= top;
                             }) >= static_cast<std::ptrdiff_t>(shortestTrain);
        std::vector<HeardSound> all;
        for (const HeardSound& rise : each) {
            const Seconds gap =
                all.empty() ? latestReflection : historyStep * real(rise.first - all.back().first);
            if (gap >= latestReflection || rise.top > mostEchoOverSound * all.back().top ||
                (isTrain && gap >= shortestGapInTrain && rise.top >= faintestUsedSound * top))
                all.push_back(rise);
            all.back().top = std::max(all.back().top, rise.top);
        }
        if (all.empty())
            all.push_back({.top = top});
        for (std::size_t n = 0; n < all.size(); ++n) {
            all[n].end = n + 1 < all.size() ? all[n + 1].first : levels.size();
            classify(all[n]);
        }
        return all;
    }

private:
    [[nodiscard]] std::vector<HeardSound> rises() const {
        const double least = std::max(leastSoundOverNoise * noise, faintestSound * top);
        std::vector<HeardSound> found;
        double valley = 0;
        bool rising = false;
        for (std::size_t n = 0; n < levels.size(); ++n) {
            // Steady noise of a narrow band may span 9 dB, but it stays about where it was.
            const bool hasLeft = found.empty() || valley * leastSoundOverNoise < found.back().top ||
                                 levels[n] > spreadOfTrain * found.back().top;
            if (!rising && hasLeft && levels[n] > std::max(least, leastRiseOfSound * valley)) {
                found.push_back({.first = n});
                rising = true;
            }
            if (rising) {
                found.back().top = std::max(found.back().top, levels[n]);
                rising = levels[n] * spreadOfTrain > found.back().top;
                valley = levels[n];
            }
            valley = std::min(valley, levels[n]);
        }
        return found;
    }

    /// Whether it swells again and again, as speech does and echoes do not.
    static bool swellsRepeatedly(std::span<const double> loud) {
        Samples tops;
        double valley = 0;
        bool rising = false;
        for (const double level : loud) {
            if (!rising && level > leastSwell * valley) {
                tops.push_back(level);
                rising = true;
            }
            if (rising) {
                tops.back() = std::max(tops.back(), level);
                rising = level * leastSwell > tops.back();
                valley = level;
            }
            valley = std::min(valley, level);
        }
        return tops.size() >= shortestTrain && !std::ranges::is_sorted(tops, std::greater{});
    }

    /// Whether there is an attack from 100 ms before the block `first` up to the block `last`.
    [[nodiscard]] bool hasAttack(std::size_t first, std::size_t last) const {
        constexpr std::size_t reach = 20;
        for (std::size_t n = first - std::min(first, reach); n <= last && n + 1 < powers.size(); ++n) {
            const double reached = std::max(powers[n], powers[n + 1]);
            if (reached > leastRiseOfAttack * (n > 0 ? powers[n - 1] : 0) &&
                reached > faintestUsedSound * levels[last] &&
                reached > leastShareOfAttack *
                              peakOf(std::span(levels).subspan(n, std::min(reach, levels.size() - n))))
                return true;
        }
        return false;
    }

    static bool isSpoken(std::span<const double> own, const HeardSound& sound) {
        const auto isLoud = [&](double level) { return level > sound.top / 10; };
        const std::span<const double> loud(std::ranges::find_if(own, isLoud),
                                           std::find_if(own.rbegin(), own.rend(), isLoud).base());
        const auto after = own.begin() + (loud.data() + loud.size() - own.data());
        const auto faint =
            std::find_if(after, own.end(), [&](double level) { return level < sound.top / 100; });
        // Where the next sound or the noise comes first, the fall so far must do.
        const double fall =
            faint != own.end() ? 10 : powerLevel(sound.top / 10 / (own.back() + 1e-300)).value;
        const double ratio = real(loud.size()) /
                             (real(static_cast<std::size_t>(faint - after) + 1) * 10 / std::max(fall, 1.0));
        return historyStep * real(loud.size()) >= shortestSustainedSound &&
               ((!sound.isSharp && ratio > longestTopOfSoftSound) ||
                (ratio > longestTopOfSwellingSound && swellsRepeatedly(loud)));
    }

    void classify(HeardSound& sound) const {
        const std::span<const double> own = std::span(levels).first(sound.end).subspan(sound.first);
        sound.isSharp = hasAttack(sound.first, sound.first + indexOfMaximum(own));
        // Noise of a narrow band fluctuates too much for the usual level. It must then be long, and even.
        const Samples slow = runningMedian(own, reachOfSlowLevel);
        Plateau plateau = plateauIn(slow);
        const std::span<const double> kept =
            std::span<const double>(slow).first(plateau.end).subspan(plateau.first);
        if (!plateau.sustained || historyStep * real(kept.size()) < shortestEvenNoise ||
            quantileOf(kept, 0.9) > mostSpreadOfNoise * quantileOf(kept, 0.25))
            plateau = plateauIn(own);
        const auto [first, end, fallen, sustained] = plateau;
        const std::span<const double> held = own.subspan(first, end - first);
        const Seconds duration = historyStep * real(held.size());
        const bool diesAway = fallen < own.size();
        const double pulse = peakOf(
            std::span(powers).first(sound.end).subspan(sound.first - std::min(sound.first, reachOfLevel)));
        if (pulse > pulseOverLevel * sound.top &&
            pulse > leastShareOfPulse * mean(held) * real(held.size())) {
            sound.excitation = Excitation::impulse;
            sound.isSharp = true;
        } else if (!sustained) {
            sound.excitation =
                sound.top == 0 || isSpoken(own, sound) ? Excitation::none : Excitation::impulse;
        } else if (diesAway && duration >= shortestNoiseBurst) {
            sound.excitation = Excitation::interruptedNoise;
            // The level is 6 dB down at `end`. It began to fall 0.6 of the time for 10 dB before that.
            const std::size_t fall = std::min((fallen - end) * 6 / 10 + reachOfLevel, held.size() / 2);
            sound.switchOff = sound.first + end - fall;
            sound.steadyFrom = (sound.first + first + sound.switchOff) / 2;
        }
    }

    std::size_t block;
    Samples powers;
    Samples levels;
    double top;
    double noise;
};

/// The onset of a bang that follows another sound, whose rise in level is at the frame `rise`.
std::size_t onsetOfNextBang(std::span<const double> pressure, Hertz rate, std::size_t rise) {
    // The direct sound may come this long before the reverberation.
    const std::size_t reach = framesIn(milliseconds(100), rate);
    const std::size_t first = rise - std::min(rise, reach);
    const std::span<const double> near =
        pressure.subspan(first, std::min(3 * reach, pressure.size() - first));
    return first + onsetOf(near, rate, peakOf(pressure.first(first).last(std::min(first, reach / 2)))).frame;
}

/// The level that the sounds are held against: the loudest's or, beside clipped bangs, that of two sound
/// ones.
double usualTop(const std::vector<HeardSound>& sounds, std::span<const Seconds> clipped) {
    const double top = std::ranges::max(sounds, {}, &HeardSound::top).top;
    Samples tops;
    for (const HeardSound& sound : sounds)
        if (sound.excitation == Excitation::impulse && std::ranges::none_of(clipped, [&](Seconds time) {
                return time >= historyStep * real(sound.first) && time < historyStep * real(sound.end);
            }))
            tops.push_back(sound.top);
    std::ranges::sort(tops, std::greater{});
    return !clipped.empty() && tops.size() > 1 && tops[1] * spreadOfTrain > tops[0] ? tops[0] : top;
}

} // namespace

RecordingContents examineRecording(std::span<const double> pressure, Hertz rate,
                                   std::span<const Seconds> clipped) {
    const std::span<const double> sounding = withoutSilentEnd(pressure);
    if (sounding.empty())
        return {};
    if (durationOf(sounding.size(), rate) < shortestSustainedSound)
        return {Excitation::impulse, {{0, 0, pressure.size()}}};
    const SoundHistory history(sounding, rate);
    std::vector<HeardSound> sounds = history.sounds();
    // A response that sinks into white noise grows brighter too.
    if (const HeardSound loudest = std::ranges::max(sounds, {}, &HeardSound::top);
        !(loudest.excitation == Excitation::impulse && loudest.isSharp) && sweepDirection(sounding) > 0)
        return {Excitation::sweep};
    const double top = usualTop(sounds, clipped);
    // One response may lack a direct sound. Several sounds with soft starts are words.
    if (std::ranges::count_if(sounds, [&](const HeardSound& each) {
            return each.first > 0 && each.top >= faintestUsedSound * top;
        }) > 1)
        for (HeardSound& sound : sounds)
            if (sound.excitation == Excitation::impulse && !sound.isSharp)
                sound.excitation = Excitation::none;
    const auto countOf = [&](Excitation kind) {
        return std::ranges::count_if(sounds, [&](const HeardSound& each) {
            return each.excitation == kind && each.top >= faintestUsedSound * top;
        });
    };
    RecordingContents contents{countOf(Excitation::interruptedNoise) >= countOf(Excitation::impulse)
                                   ? Excitation::interruptedNoise
                                   : Excitation::impulse};
    // Someone may speak before a bang, but a syllable here and there passes for one too.
    if (const auto count = countOf(contents.excitation);
        count == 0 ||
        (count <= countOf(Excitation::none) &&
         std::ranges::max(sounds, {}, &HeardSound::top).excitation != contents.excitation) ||
        2 * count < countOf(Excitation::none))
        return {};

    bool follows = false;
    for (std::size_t n = 0; n < sounds.size(); ++n) {
        const HeardSound& sound = sounds[n];
        const bool isLoud = sound.top >= faintestUsedSound * top;
        const std::size_t end = n + 1 < sounds.size()
                                    ? onsetOfNextBang(pressure, rate, history.frameOf(sound.end))
                                    : pressure.size();
        if (!isLoud || sound.excitation != contents.excitation) {
            contents.otherSounds += isLoud || (follows && sound.top >= faintestNotableSound * top) ? 1 : 0;
        } else {
            const std::size_t first =
                sound.excitation == Excitation::interruptedNoise ? history.frameOf(sound.steadyFrom)
                : follows ? onsetOfNextBang(pressure, rate, history.frameOf(sound.first))
                          : 0;
            if (const std::size_t off = history.frameOf(sound.switchOff); std::max(first, off) < end)
                contents.events.push_back({first, off, end});
        }
        follows = follows || isLoud;
    }
    return contents.events.empty() ? RecordingContents{} : contents;
}

bool isLoopbackBeside(std::span<const double> channel, std::span<const double> other, Hertz rate) {
    // Shares of the energy that come 20 ms after the peak. The channels of one microphone have the same
    // reverberation, however little direct sound one of them has.
    constexpr double mostOfPulse = 1e-4;
    constexpr double leastExcess = 100;
    constexpr double leastOfRoom = 0.01;
    // Against the pulse. Less may be rounding, in a channel that has no sound.
    constexpr double faintestRoom = 1e-7;
    const auto lateAndWhole = [rate](std::span<const double> samples) {
        Samples powers = withoutBass(samples, rate);
        std::ranges::transform(powers, powers, powers.begin(), std::multiplies{});
        const std::size_t late =
            std::min(indexOfMaximum(powers) + framesIn(milliseconds(20), rate), powers.size());
        return std::pair(std::reduce(powers.begin() + static_cast<std::ptrdiff_t>(late), powers.end()),
                         std::reduce(powers.begin(), powers.end()));
    };
    if (durationOf(channel.size(), rate) < shortestNoiseBurst)
        return false;
    const auto [late, whole] = lateAndWhole(channel);
    if (!(late < mostOfPulse * whole))
        return false;
    const auto [lateOfOther, wholeOfOther] = lateAndWhole(other);
    return lateOfOther > std::max(leastExcess * late, leastOfRoom * wholeOfOther) &&
           lateOfOther > faintestRoom * whole;
}

double removeOffset(Samples& channel, Hertz rate) {
    // Whole periods of any hum fit into a block. An offset shows as the same mean in all that are quiet.
    const std::size_t block = framesIn(milliseconds(100), rate);
    constexpr std::size_t fewestQuietBlocks = 4;
    constexpr double leastOffsetOverScatter = 8;
    const std::span<double> sounding = std::span(channel).first(withoutSilentEnd(channel).size());
    Samples means;
    for (std::size_t first = 0; first + block <= sounding.size(); first += block)
        means.push_back(mean(sounding.subspan(first, block)));
    const double offset = median(means);
    for (double& each : means)
        each = std::abs(each - offset);
    if (means.size() < fewestQuietBlocks || std::abs(offset) <= leastOffsetOverScatter * median(means))
        return 0;
    for (auto sample = std::ranges::find_if(sounding, [](double p) { return p != 0; });
         sample != sounding.end(); ++sample)
        *sample -= offset;
    return offset;
}

std::size_t wrappedFrames(std::span<const double> pressure, Hertz rate) {
    // Both ends stand 20 dB above the quiet between them, and the sound goes on from one to the other.
    constexpr double leastOverQuiet = 100;
    constexpr double mostOverQuiet = 10;
    const std::size_t block = framesIn(milliseconds(2), rate);
    if (pressure.size() < 100 * block)
        return 0;
    const std::size_t rest = pressure.size() % block;
    const Samples powers = blockPowers(pressure.subspan(rest), block);
    const Samples levels = runningMedian(powers, 10);
    const double quiet = std::ranges::min(levels);
    const double head = meanSquare(pressure.first(5 * block));
    const double noise = std::max(quiet, quietestPower(levels));
    const std::size_t lowest = static_cast<std::size_t>(std::ranges::min_element(levels) - levels.begin());
    if (std::min(head, powers.back()) <= leastOverQuiet * noise ||
        powers.back() <= leastOverQuiet * levels[lowest] || lowest + 1 == levels.size())
        return 0;
    std::size_t first = lowest + indexOfMaximum(std::span(powers).subspan(lowest));
    // Back to the quiet before the direct sound, which may lie 100 ms before the loudest block.
    while (first > lowest && levels[first] > mostOverQuiet * noise)
        --first;
    first -= std::min<std::size_t>(first - lowest, 50);
    const std::size_t wrapped = (powers.size() - first) * block;
    Samples turned(pressure.begin(), pressure.end());
    std::ranges::rotate(turned, turned.end() - static_cast<std::ptrdiff_t>(wrapped));
    const RecordingContents contents = examineRecording(turned, rate);
    return contents.excitation == Excitation::impulse && contents.events.size() == 1 ? wrapped : 0;
}

std::optional<Seconds> timeOfCutDecay(std::span<const double> pressure, Hertz rate) {
    // T30 needs 45 dB. In the noise, the end would fall at less than half the rate of the rest.
    constexpr Decibels neededFall{45};
    constexpr Decibels leastFall{3};
    constexpr Seconds step = milliseconds(20);
    constexpr std::size_t earlyBlocks = 5;
    Samples levels =
        blockPowers(withoutBass(pressure.subspan(onsetOf(pressure, rate).frame), rate), framesIn(step, rate));
    if (levels.size() < 4 * earlyBlocks)
        return std::nullopt;
    std::ranges::transform(levels, levels.begin(), [](double power) { return powerLevel(power).value; });
    const std::span<const double> decay = std::span(levels).subspan(earlyBlocks);
    const double slope = lineThrough(decay).slope;
    const Decibels fall{-slope * real(levels.size())};
    return fall > leastFall && fall < neededFall &&
                   lineThrough(decay.last(decay.size() / 3)).slope < slope / 2
               ? std::optional(step * (-60 / slope))
               : std::nullopt;
}

int sweepDirection(std::span<const double> samples) {
    // The pitch is read from the correlation of neighbouring samples, in parts of equal energy.
    constexpr std::size_t parts = 6;
    constexpr double leastStep = 1.05;
    constexpr double leastSpan = 2.5;
    const double energyOfPart = meanSquare(samples) * real(samples.size()) / parts;
    Samples pitches;
    double energy = 0;
    double slope = 0;
    for (std::size_t n = 1; n < samples.size() && pitches.size() < parts; ++n) {
        energy += samples[n] * samples[n];
        slope += (samples[n] - samples[n - 1]) * (samples[n] - samples[n - 1]);
        if (energy > 0.99 * energyOfPart) {
            pitches.push_back(std::acos(std::max(1 - slope / energy / 2, -1.0)));
            energy = slope = 0;
        }
    }
    for (const int direction : {1, -1}) {
        std::size_t steps = 0;
        for (std::size_t n = 1; n < pitches.size(); ++n)
            steps += std::pow(pitches[n] / pitches[n - 1], direction) > leastStep ? 1 : 0;
        if (steps + 2 >= parts && std::pow(pitches.back() / pitches.front(), direction) > leastSpan)
            return direction;
    }
    return 0;
}

std::vector<Seconds> clippedTimes(const Signal& recording, bool isLossy) {
    constexpr double nearFullScale = 0.95;
    // A response that was normalised touches full scale with a sample or two.
    constexpr std::size_t fewestClipped = 4;
    constexpr double nearPeak = 0.999;
    const std::size_t block = framesIn(milliseconds(10), recording.rate);
    std::set<std::size_t> blocks;
    for (const Samples& channel : recording.channels) {
        const double top = isLossy ? nearFullScale : nearPeak * peakOf(channel);
        if ((isLossy ? static_cast<std::size_t>(
                           std::ranges::count_if(channel, [top](double p) { return std::abs(p) >= top; }))
                     : countClippedSamples(channel)) < fewestClipped)
            continue;
        for (std::size_t n = 0; n < channel.size(); ++n)
            if (std::abs(channel[n]) >= top)
                blocks.insert(n / block + 1);
    }
    std::vector<Seconds> times;
    times.reserve(blocks.size());
    for (const std::size_t n : blocks)
        times.push_back(durationOf(n * block, recording.rate));
    return times;
}

} // namespace ambilab::dsp
