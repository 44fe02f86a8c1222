#pragma once

#include "measurement/core/finding.hpp"

#include <array>

namespace ambilab::lab {

namespace codes {

inline constexpr Code unevenTreatment{"uneven-treatment", translatable("Absorption not spread")};
inline constexpr Code untreatedEcho{"untreated-echo", translatable("Echo not treated")};
inline constexpr Code resistingBand{"resisting-band", translatable("Target out of reach")};

} // namespace codes

inline constexpr std::array projectCodes{codes::unevenTreatment, codes::untreatedEcho, codes::resistingBand};

} // namespace ambilab::lab
