#pragma once

#include "measurement/core/finding.hpp"

#include <array>

namespace ambilab::lab {

namespace codes {

inline constexpr Code unevenTreatment{
    "uneven-treatment", translatable("Absorption unevenly distributed"),
    "The absorbers are not spread, so the room may decay more slowly than predicted",
    "Treat the ceiling and two adjoining walls"};
inline constexpr Code untreatedEcho{"untreated-echo", translatable("Echo not treated"),
                                    "The plan leaves an echo's patch bare", "Put a good absorber there"};
inline constexpr Code resistingBand{"resisting-band", translatable("Target out of reach"),
                                    "No choice of the materials brings an octave into the target",
                                    "Add the type of absorber that it names"};

} // namespace codes

inline constexpr std::array projectCodes{codes::unevenTreatment, codes::untreatedEcho, codes::resistingBand};

} // namespace ambilab::lab
