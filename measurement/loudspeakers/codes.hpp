#pragma once

#include "measurement/core/codes.hpp"

#include <array>

namespace ambilab::lab {

namespace codes {
inline constexpr Code fittedToTool{"fitted-to-tool", translatable("Fitted to a tool's limits")};
} // namespace codes

inline constexpr std::array loudspeakerCodes{codes::fittedToTool};

} // namespace ambilab::lab
