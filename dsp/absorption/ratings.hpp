#pragma once

#include <array>
#include <optional>
#include <string>

namespace ambilab::dsp {

/// A reverberation room's αs in the 15 third octaves from 200 Hz to 5 kHz.
using RatingBands = std::array<double, 15>;

struct Ratings {
    double weighted = 0;               ///< αw of ISO 11654.
    std::string shape;                 ///< Its indicators L, M and H.
    double nrc = 0;                    ///< ASTM C423.
    double saa = 0;                    ///< ASTM C423.
    std::array<double, 5> practical{}; ///< αp of ISO 11654, in the octaves from 250 Hz to 4 kHz.
    std::optional<char> absorberClass; ///< Its class A to E; none below an αw of 0.15.
};

Ratings rate(const RatingBands& alpha);

/// The ratings at either end of the bands' uncertainties.
struct RatingRange {
    Ratings lowest;
    Ratings highest;
};

/// Errors of height, level and construction move neighbouring bands together, so all bands are moved at once.
RatingRange rateRange(const RatingBands& alpha, const RatingBands& uncertainty);

} // namespace ambilab::dsp
