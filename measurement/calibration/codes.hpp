#pragma once

#include "measurement/core/codes.hpp"
#include "measurement/procedure/session_checks.hpp"

#include <array>

namespace ambilab::lab {

namespace codes {
inline constexpr Code swappedChannels{"swapped-channels", translatable("Swapped cables")};
inline constexpr Code gainChanged{"gain-changed", translatable("Gain changed")};
inline constexpr Code unexplainedTake{"unexplained-take", translatable("Does not fit the geometry")};
inline constexpr Code rewired{"rewired", translatable("Wiring repaired")};
inline constexpr Code aimCorrected{"aim-corrected", translatable("Aim corrected")};
inline constexpr Code misaligned{"misaligned", translatable("Mounting turned")};
inline constexpr Code resampledFilters{"resampled-filters", translatable("Filters resampled")};
inline constexpr Code uncalibrated{"uncalibrated", translatable("No filter set")};
inline constexpr Code frontBack{"front-back", translatable("Opposite sides differ")};
inline constexpr Code preampResponse{"preamp-response", translatable("Preamplifiers differ")};
inline constexpr Code noPreampGains{"no-preamp-gains", translatable("Gains not known")};
inline constexpr Code noReference{"no-reference", translatable("No reference")};
inline constexpr Code fewDirections{"few-directions", translatable("Few directions")};
inline constexpr Code limitedBoost{"limited-boost", translatable("Equalisation limited")};
inline constexpr Code shortFilters{"short-filters", translatable("Short filters")};
inline constexpr Code capsuleResponse{"capsule-response", translatable("A capsule's response differs")};
inline constexpr Code capsulePattern{"capsule-pattern", translatable("A capsule's pattern differs")};
inline constexpr Code capsuleNoise{"capsule-noise", translatable("A noisy capsule")};
inline constexpr Code weakCapsule{"weak-capsule", translatable("A weak capsule")};
inline constexpr Code notchInW{"notch-in-w", translatable("A notch in W")};
inline constexpr Code capsuleAngle{"capsule-angle", translatable("A capsule at another angle")};
inline constexpr Code sourceOffset{"source-offset", translatable("Source off its axis")};
inline constexpr Code modelMismatch{"model-mismatch", translatable("The model fits badly")};
inline constexpr Code limitedDirections{"limited-directions", translatable("Holds for some directions")};
inline constexpr Code guessedPattern{"guessed-pattern", translatable("Pattern guessed")};
inline constexpr Code unusedTakes{"unused-takes", translatable("Measurements not used")};
inline constexpr Code implausibleSensitivity{"implausible-sensitivity", translatable("Unlikely sensitivity")};
inline constexpr Code implausibleLevel{"implausible-level", translatable("Unlikely sound level")};
} // namespace codes

inline constexpr std::array calibrationCodes{
    codes::swappedChannels,  codes::gainChanged,    codes::unexplainedTake,
    codes::rewired,          codes::aimCorrected,   codes::misaligned,
    codes::resampledFilters, codes::uncalibrated,   codes::frontBack,
    codes::preampResponse,   codes::noPreampGains,  codes::noReference,
    codes::fewDirections,    codes::limitedBoost,   codes::shortFilters,
    codes::capsuleResponse,  codes::capsulePattern, codes::capsuleNoise,
    codes::weakCapsule,      codes::notchInW,       codes::capsuleAngle,
    codes::sourceOffset,     codes::modelMismatch,  codes::limitedDirections,
    codes::guessedPattern,   codes::unusedTakes,    codes::implausibleSensitivity,
    codes::implausibleLevel};

} // namespace ambilab::lab
