#include "dsp/absorption/ratings.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

namespace ambilab::dsp {
namespace {

// The standards round at each stage, so all is reckoned in whole hundredths.

long roundToFive(double hundredths) {
    return 5 * std::lround(hundredths / 5);
}

/// Thick samples reach this in a reverberation room, and hardly more.
constexpr double mostRated = 1.2;

double fraction(long hundredths) {
    return static_cast<double>(hundredths) / 100;
}

} // namespace

Ratings rate(const RatingBands& alpha) {
    std::array<double, 15> third{};
    std::ranges::transform(alpha, third.begin(), [](double value) { return std::round(100 * value); });

    // By octave from 250 Hz: the practical coefficient, and the reference curve relative to its value at 500
    // Hz.
    std::array<long, 5> practical{};
    constexpr std::array<long, 5> reference{-20, 0, 0, 0, -10};
    for (std::size_t n = 0; n < practical.size(); ++n)
        practical[n] =
            std::min(100L, roundToFive(std::round((third[3 * n] + third[3 * n + 1] + third[3 * n + 2]) / 3)));
    const auto shortfall = [&](long weighted) {
        long sum = 0;
        for (std::size_t n = 0; n < practical.size(); ++n)
            sum += std::max(0L, weighted + reference[n] - practical[n]);
        return sum;
    };
    long weighted = 100;
    while (weighted > 0 && shortfall(weighted) > 10)
        weighted -= 5;

    Ratings ratings{fraction(weighted), "",
                    fraction(roundToFive((third[1] + third[4] + third[7] + third[10]) / 4)),
                    fraction(std::lround(std::accumulate(third.begin(), third.begin() + 12, 0.0) / 12))};
    for (std::size_t n = 0; n < practical.size(); ++n)
        if (const char letter = "LMMHH"[n];
            practical[n] - weighted - reference[n] >= 25 && !ratings.shape.ends_with(letter))
            ratings.shape += letter;
    std::ranges::transform(practical, ratings.practical.begin(), fraction);
    for (const auto& [least, letter] : {std::pair{15, 'E'}, {30, 'D'}, {60, 'C'}, {80, 'B'}, {90, 'A'}})
        if (weighted >= least)
            ratings.absorberClass = letter;
    return ratings;
}

RatingRange rateRange(const RatingBands& alpha, const RatingBands& uncertainty) {
    const auto moved = [&](double sign) {
        RatingBands bands{};
        for (std::size_t n = 0; n < bands.size(); ++n)
            bands[n] = std::clamp(alpha[n] + sign * (std::isfinite(uncertainty[n]) ? uncertainty[n] : 1), 0.0,
                                  std::max(alpha[n], mostRated));
        return rate(bands);
    };
    return {moved(-1), moved(1)};
}

} // namespace ambilab::dsp
