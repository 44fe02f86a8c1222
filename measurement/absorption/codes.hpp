#pragma once

#include "measurement/core/codes.hpp"

#include <array>

namespace ambilab::lab {

namespace codes {
inline constexpr Code noTurnedTake{"no-turned-take", translatable("No turned take")};
inline constexpr Code simplerMethod{"simpler-method", translatable("Simpler method")};
inline constexpr Code noWindow{"no-window", translatable("No time window")};
inline constexpr Code estimatedSpacing{"estimated-spacing", translatable("Spacing estimated")};
inline constexpr Code plateCheck{"plate-check", translatable("Hard plate")};
inline constexpr Code oldFreeField{"old-free-field", translatable("Old free field")};
inline constexpr Code negativeAbsorption{"negative-absorption", translatable("Negative absorption")};
inline constexpr Code freeFieldMoved{"free-field-moved", translatable("The free field has changed")};
inline constexpr Code takesExchanged{"takes-exchanged", translatable("Takes exchanged")};
inline constexpr Code sameTake{"same-take", translatable("One recording twice")};
inline constexpr Code probeSwapped{"probe-swapped", translatable("The probe's channels swapped")};
inline constexpr Code edgeWaves{"edge-waves", translatable("Waves from edges")};
inline constexpr Code secondHeight{"second-height", translatable("Second source height")};
inline constexpr Code noConstruction{"no-construction", translatable("No construction fits")};
inline constexpr Code airGap{"air-gap", translatable("Air behind the sample")};
inline constexpr Code positionsDiffer{"positions-differ", translatable("Positions differ")};
inline constexpr Code heightOrLevel{"height-or-level", translatable("A height or a level is off")};
inline constexpr Code bodyScatters{"body-scatters", translatable("The microphone's body scatters")};
} // namespace codes

inline constexpr std::array absorptionCodes{
    codes::noTurnedTake,       codes::simplerMethod,  codes::noWindow,
    codes::estimatedSpacing,   codes::plateCheck,     codes::oldFreeField,
    codes::negativeAbsorption, codes::freeFieldMoved, codes::takesExchanged,
    codes::sameTake,           codes::probeSwapped,   codes::edgeWaves,
    codes::secondHeight,       codes::noConstruction, codes::airGap,
    codes::positionsDiffer,    codes::heightOrLevel,  codes::bodyScatters};

} // namespace ambilab::lab
