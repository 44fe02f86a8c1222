#include "dsp/room/channel_balance.hpp"

#include "dsp/core/statistics.hpp"
#include "dsp/room/band_splitter.hpp"
#include "dsp/room/level_history.hpp"
#include "dsp/room/onset.hpp"
#include "dsp/spatial/harmonics.hpp"

#include <algorithm>
#include <cmath>

namespace ambilab::dsp {

namespace {

/// Here a tetrahedron's patterns hold.
constexpr Band bandOfBalance{Hertz{250}, Hertz{2000}};
constexpr Seconds directSoundLength = milliseconds(2.5);
constexpr Seconds soundLength = milliseconds(300);
constexpr Seconds tailStart = milliseconds(60);
constexpr Seconds tailEnd{1};
constexpr Seconds tailStep = milliseconds(20);
constexpr std::size_t fewestTailBlocks = 5;
/// In power: against the noise, and against the first 300 ms.
constexpr double tailOverNoise = 10;
constexpr double faintestTail = 1e-5;
/// A block with more flow than this holds one arrival, and is no diffuse sound.
constexpr double flowOfArrival = 0.85;

/// Halfway from AmbiX to FuMa.
constexpr double mostErrorOfShare = 1.6;
/// Another convention is assumed only if its share is met within 0.8 dB.
constexpr double mostErrorOfConvention = 1.2;
/// A real hall's tail had a flow of 0.3, in the horizontal plane. One capsule that is 3 dB too loud gives as
/// much, but along its own axis, which is 0.17 in each of X, Y and Z.
constexpr double mostTailFlow = 0.38;
constexpr double mostFlowInEachAxis = 0.12;
/// A long or a low room favours an axis by more than this too, but then the shares still add up.
constexpr double mostImbalance = 2;
constexpr double mostImbalanceOfHeight = 5;
constexpr double shareAddsUp = 1.15;
constexpr double directShareAddsUp = 1.3;

double factorBetween(double a, double b) {
    return std::max(a / b, b / a);
}

struct FieldSums {
    double pressure = 1e-300;
    Vector velocity;
    Vector intensity;

    [[nodiscard]] double share() const { return (velocity.x + velocity.y + velocity.z) / pressure; }
    [[nodiscard]] Vector flow() const { return intensity * (1 / (pressure * std::sqrt(share()) + 1e-300)); }
};

FieldSums sumsOver(const Signal& field, Seconds from, Seconds to) {
    FieldSums sums;
    for (std::size_t n = framesIn(from, field.rate); n < std::min(framesIn(to, field.rate), field.frames());
         ++n) {
        const double w = field.channels[acn::w][n];
        const Vector v{field.channels[acn::x][n], field.channels[acn::y][n], field.channels[acn::z][n]};
        sums.pressure += w * w;
        sums.velocity = sums.velocity + Vector{v.x * v.x, v.y * v.y, v.z * v.z};
        sums.intensity = sums.intensity + v * w;
    }
    return sums;
}

/// The balance once the channels are taken to be of a convention with this share.
ChannelBalance scaledBalance(ChannelBalance balance, double share) {
    balance.share /= share;
    balance.directShare /= share;
    balance.tailShares = balance.tailShares * (1 / share);
    return balance;
}

} // namespace

bool ChannelBalance::hasShare(double wanted) const {
    return factorBetween(share, wanted) <= mostErrorOfShare;
}

bool ChannelBalance::isUneven() const {
    const auto [x, y, z] = tailShares;
    const bool lopsided = factorBetween(x, y) > mostImbalance || z > mostImbalance * std::max(x, y) ||
                          z * mostImbalanceOfHeight < std::min(x, y);
    const bool addsUp =
        factorBetween(x + y + z, 1) < shareAddsUp && factorBetween(directShare, 1) < directShareAddsUp;
    return tailFlow.length() > mostTailFlow ||
           std::min({std::abs(tailFlow.x), std::abs(tailFlow.y), std::abs(tailFlow.z)}) >
               mostFlowInEachAxis ||
           (lopsided && !addsUp);
}

bool ChannelBalance::fitsFuma() const {
    // FuMa's X, Y and Z stand where AmbiX has Y, Z and X. A source is seldom steeply above or below.
    const auto reordered = [](Vector v) { return Vector{v.y, v.z, v.x}; };
    ChannelBalance read = scaledBalance(*this, 2);
    read.tailShares = reordered(read.tailShares);
    return factorBetween(read.share, 1) < mostErrorOfConvention && !read.isUneven() &&
           std::abs(directionOf(reordered(direct)).elevation.value) < 45;
}

bool ChannelBalance::fitsN3d() const {
    // Four separate microphones have this share too. Their direct sound comes at different times or, if it
    // comes at once, seems to come from 35° above or below.
    return factorBetween(share, 3) < mostErrorOfConvention && !scaledBalance(*this, 3).isUneven() &&
           hasTail && factorBetween(directShare, 3) < mostErrorOfShare &&
           std::abs(directionOf(direct).elevation.value) < 30;
}

ChannelBalance channelBalanceOf(const Signal& response) {
    const Hertz rate = response.rate;
    const Samples& pressure = response.channels[acn::w];
    const std::size_t onset = onsetOf(pressure, rate).frame;
    Signal field{rate, {}};
    for (std::size_t channel = 0; channel < harmonicCount(1); ++channel) {
        const std::span<const double> sound = stretchOf(response.channels[channel], rate, onset, {}, tailEnd);
        field.channels.push_back(BandSplitter(sound, rate).in(bandOfBalance));
        field.channels.back().resize(sound.size());
    }
    const FieldSums direct = sumsOver(field, {}, directSoundLength);
    const FieldSums whole = sumsOver(field, {}, soundLength);
    ChannelBalance balance{whole.share(), direct.share(), direct.intensity};

    const Samples rest =
        BandSplitter(stretchOf(pressure, rate, onset, {}, tailEnd * 4), rate).in(bandOfBalance);
    const std::size_t block = framesIn(tailStep, rate);
    const double noise = quietestPower(
        blockPowers(std::span(rest).first(std::min(rest.size(), pressure.size() - onset)), block));
    Vector shares;
    Vector flow;
    std::size_t blocks = 0;
    for (std::size_t n = 0; tailStart + tailStep * real(n + 1) <= field.duration(); ++n) {
        const FieldSums sums =
            sumsOver(field, tailStart + tailStep * real(n), tailStart + tailStep * real(n + 1));
        if (sums.pressure < std::max(tailOverNoise * noise * real(block), faintestTail * whole.pressure) ||
            sums.flow().length() > flowOfArrival)
            continue;
        shares = shares + sums.velocity * (1 / sums.pressure);
        flow = flow + sums.flow();
        ++blocks;
    }
    balance.hasTail = blocks >= fewestTailBlocks;
    if (balance.hasTail) {
        balance.tailShares = shares * (1 / real(blocks));
        balance.tailFlow = flow * (1 / real(blocks));
    } else {
        balance.tailShares = balance.tailShares * balance.share;
    }
    return balance;
}

} // namespace ambilab::dsp
