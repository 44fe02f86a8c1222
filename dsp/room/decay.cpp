#include "dsp/room/decay.hpp"

#include "dsp/core/statistics.hpp"
#include "dsp/room/level_history.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>
#include <vector>

namespace ambilab::dsp {

namespace {

/// In power. The loudest block of steady noise in a narrow band has up to 6 times the median.
constexpr double leastPeakOverEnd = 8;

/// Energy per frame as exp(line) + noise, over blocks.
struct DecayModel {
    FittedLine line;
    double noise = 0;
    double misfit = HUGE_VAL;
    std::size_t length = 0; ///< The blocks up to the end of the noise floor.

    [[nodiscard]] double decayAt(double block) const { return std::exp(line.offset + line.slope * block); }
    /// The block in which the decay has fallen to this share of the noise.
    [[nodiscard]] double meets(double share) const {
        return (std::log(share * noise + 1e-300) - line.offset) / line.slope;
    }
};

DecayModel modelWithNoise(const Samples& blocks, std::size_t first, double noise) {
    Samples logarithms;
    for (std::size_t n = first; n < blocks.size() && blocks[n] > 2.5 * noise + 1e-300; ++n)
        logarithms.push_back(std::log(blocks[n] - noise));
    if (logarithms.size() < 3)
        return {};
    DecayModel model{lineThrough(logarithms), noise, 0};
    model.line.offset -= model.line.slope * real(first);
    for (std::size_t n = first; n < blocks.size(); ++n)
        model.misfit += std::abs(std::log((blocks[n] + 1e-300) / (model.decayAt(real(n)) + noise + 1e-300)));
    return model.line.slope < 0 ? model : DecayModel{};
}

/// How many blocks there are up to the end of the noise floor. That need not be the response's end: the noise
/// of a deconvolved sweep stops sooner the higher the band, and a response may have been faded.
std::size_t endOfNoiseFloor(const Samples& blocks, Seconds blockLength, std::size_t peak) {
    const auto blocksIn = [&](double ms) {
        return static_cast<std::size_t>(std::ceil(milliseconds(ms) / blockLength));
    };
    Samples levels;
    for (const double block : blocks)
        levels.push_back(powerLevel(block + 1e-300).value);
    const auto fall = [&](std::size_t from, std::size_t count) {
        return -lineThrough(std::span(levels).subspan(from, count)).slope;
    };
    const std::size_t start = peak + blocksIn(50);
    for (std::size_t knee = start + 8; knee < blocks.size(); knee += 1 + (knee - start) / 32) {
        const double rate = fall(start, knee - start);
        if (rate * real(knee - start) < 12)
            continue;
        // A floor falls by less than 5 dB in the time that the decay takes for 20.
        const std::size_t span =
            std::max({static_cast<std::size_t>(20 / rate), blocksIn(150), std::size_t{12}});
        if (knee + span > blocks.size() || fall(knee, span) > std::min(rate / 4, 5 / real(span)))
            continue;
        const auto power = [&](std::size_t from) { return mean(std::span(blocks).subspan(from, span / 2)); };
        std::size_t end = knee + span;
        while (end + span / 2 <= blocks.size() && power(end) > 0.5 * power(knee + span / 2))
            end += span / 2;
        return end + span / 2 > blocks.size() ? blocks.size() : std::max(end - span / 2, knee + span);
    }
    return blocks.size();
}

/// From the block `peak` on.
DecayModel fitDecay(Samples blocks, Seconds blockLength, std::size_t peak) {
    blocks.resize(endOfNoiseFloor(blocks, blockLength, peak));
    const std::size_t length = blocks.size();
    if (length < 10)
        return {};
    // A response often ends in a fade. What is left of its end may be noise, or still the decay.
    blocks.resize(blocks.size() - blocks.size() / 20);
    const double end = median({blocks.end() - std::ssize(blocks) / 5, blocks.end()});
    if (peak >= blocks.size() || blocks[peak] < leastPeakOverEnd * end)
        return {};
    const double start = std::min(blocks[peak] / 3, end * 1e3);
    std::size_t first = peak + 1;
    while (first < blocks.size() && blocks[first] > start)
        ++first;

    DecayModel best;
    for (int tenths = 0; tenths <= 13; ++tenths)
        if (const DecayModel model = modelWithNoise(blocks, first, end * tenths / 10);
            model.misfit < best.misfit)
            best = model;
    // Where the decay has died away, the noise can be read directly.
    if (best.misfit < HUGE_VAL && best.meets(0.02) + 8 < real(blocks.size()))
        if (const DecayModel model = modelWithNoise(
                blocks, first,
                mean(std::span(blocks).subspan(static_cast<std::size_t>(std::max(best.meets(0.02), 0.0)))));
            model.misfit < HUGE_VAL)
            best = model;
    best.length = length;
    return best;
}

/// Blocks must be long enough to average the band's own fluctuation, and short enough to follow a dry room.
std::size_t blockOfDecay(Hertz rate, Hertz bandwidth) {
    // Those of the lowest third octaves would leave too few in a response of 2 s.
    constexpr Seconds longestBlock = milliseconds(100);
    return framesIn(std::clamp(Seconds{2.5 / bandwidth.value}, milliseconds(10), longestBlock), rate);
}

Samples meansOfBlocks(std::span<const double> energy, std::size_t block) {
    Samples blocks;
    for (std::size_t start = 0; start + block <= energy.size(); start += block)
        blocks.push_back(mean(energy.subspan(start, block)));
    return blocks;
}

/// The nearest sequence that never rises, by pooling adjacent violators.
Samples fallingFit(const Samples& values) {
    std::vector<std::pair<double, std::size_t>> pools;
    for (const double value : values) {
        pools.emplace_back(value, 1);
        while (pools.size() > 1 && pools.back().first > pools[pools.size() - 2].first) {
            const auto [level, count] = pools.back();
            pools.pop_back();
            auto& [pooled, size] = pools.back();
            pooled = (pooled * real(size) + level * real(count)) / real(size + count);
            size += count;
        }
    }
    Samples fit;
    for (const auto& [level, count] : pools)
        fit.insert(fit.end(), count, level);
    return fit;
}

} // namespace

std::optional<Decay> integrateDecay(std::span<const double> energy, Hertz rate, Hertz bandwidth,
                                    std::optional<std::size_t> echo) {
    const std::size_t block = blockOfDecay(rate, bandwidth);
    const Samples blocks = meansOfBlocks(energy, block);
    if (blocks.empty())
        return std::nullopt;
    // The quiet before an echo would pass for the noise floor, so the decay after the echo is tried first.
    DecayModel model;
    std::size_t echoEnd = 0;
    if (const std::size_t first = echo.value_or(energy.size()) / block; first + 3 < blocks.size())
        if (const std::size_t peak = first + indexOfMaximum(std::span(blocks).subspan(first, 3));
            blocks[peak] > leastPeakOverEnd * quantileOf(std::span(blocks).subspan(peak), 0.5)) {
            model = fitDecay(blocks, durationOf(block, rate), peak);
            echoEnd = first + 3;
        }
    if (model.misfit == HUGE_VAL)
        model = fitDecay(blocks, durationOf(block, rate), indexOfMaximum(blocks));
    if (model.misfit == HUGE_VAL)
        return std::nullopt;

    const double last = std::clamp(model.meets(1) + 0.5, 1.0, 0.95 * real(model.length));
    const double framesPerNeper = real(block) / -model.line.slope;
    Decay decay{rate, Samples(std::max(static_cast<std::size_t>(last * real(block)), echoEnd * block)),
                Seconds{framesPerNeper / rate.value}, model.noise};
    const double tail = model.decayAt(last - 0.5) * framesPerNeper;
    double sum = tail;
    for (std::size_t n = decay.remaining.size(); n-- > 0;)
        decay.remaining[n] = std::max(sum += energy[n] - model.noise, tail);
    return decay;
}

std::optional<Decay> decayOfNoise(std::span<const double> energy, double steady, Hertz rate,
                                  Hertz bandwidth) {
    std::optional<Decay> decay = integrateDecay(energy, rate, bandwidth);
    if (!decay)
        return decay;
    const double end = decay->remaining.back() / (decay->lateTimeConstant.value * rate.value);
    if (!(steady - decay->noise > end))
        return std::nullopt;
    // Blocks of 1 ms keep the steps of the curve fine. The fit does the smoothing.
    const std::size_t block = framesIn(milliseconds(1), rate);
    decay->rate = rate / real(block);
    decay->remaining = fallingFit(meansOfBlocks(energy.first(decay->remaining.size()), block));
    for (double& level : decay->remaining)
        level = std::clamp(level - decay->noise, end, steady - decay->noise);
    decay->remaining.insert(decay->remaining.begin(), steady - decay->noise);
    decay->remaining.push_back(end);
    return decay;
}

Decibels Decay::range() const {
    return powerLevel(remaining.front() / remaining.back());
}

std::optional<Seconds> Decay::reverberationTime(Decibels from, Decibels to) const {
    if (!reaches(to))
        return std::nullopt;
    Samples levels;
    for (const double energy : remaining) {
        const Decibels level = powerLevel(energy / remaining.front());
        if (level < to)
            break;
        if (level <= from || !levels.empty())
            levels.push_back(level.value);
    }
    const double slope = levels.size() > 1 ? lineThrough(levels).slope : 0;
    // A line through a plateau falls by a small part of what the curve does, and gives a time without bound.
    constexpr double leastShareOfFall = 0.25;
    return -slope * real(levels.size()) > leastShareOfFall * (from - to).value
               ? std::optional(Seconds{-60 / slope / rate.value})
               : std::nullopt;
}

Seconds Decay::centreTime() const {
    return (Seconds{std::reduce(remaining.begin(), remaining.end()) / rate.value} +
            lateTimeConstant * remaining.back()) /
           remaining.front();
}

} // namespace ambilab::dsp
