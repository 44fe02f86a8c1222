#pragma once

#include <array>
#include <string>

namespace ambilab::dsp {

/// Random-incidence absorption in the 15 third octaves from 200 Hz to 5 kHz.
using RatingBands = std::array<double, 15>;

struct Ratings {
    double weighted = 0; ///< αw of ISO 11654.
    std::string shape;   ///< Its indicators L, M and H.
    double nrc = 0;      ///< ASTM C423.
    double saa = 0;      ///< ASTM C423.
};

Ratings rate(const RatingBands& alpha);

} // namespace ambilab::dsp
