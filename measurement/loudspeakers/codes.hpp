#pragma once

#include "measurement/core/codes.hpp"

#include <array>

namespace ambilab::lab {

namespace codes {
inline constexpr Code fittedToTool{
    "fitted-to-tool", translatable("Changed to fit another program"),
    "An exported decoder was changed to fit the program's [limits](formats.md#decoders)",
    "Read what was changed"};
} // namespace codes

inline constexpr std::array loudspeakerCodes{codes::fittedToTool};

} // namespace ambilab::lab
