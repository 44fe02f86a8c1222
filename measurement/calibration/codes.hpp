#pragma once

#include "measurement/core/codes.hpp"
#include "measurement/procedure/session_checks.hpp"

#include <array>

namespace ambilab::lab {

namespace codes {
inline constexpr Code swappedChannels{
    "swapped-channels", translatable("Swapped cables"),
    "Two capsules are on each other's inputs, or one take has another channel order",
    "Repair the session, or correct the cables and measure again"};
inline constexpr Code gainChanged{
    "gain-changed", translatable("Gain changed"),
    "A level changed during the session or the [batch](production.md#checking-the-gains)",
    "Restore the gain or measure the gains again, then repeat the takes that differ"};
inline constexpr Code unexplainedTake{"unexplained-take", translatable("Signals do not match the geometry"),
                                      "The signals match this microphone for no direction",
                                      "Check the cables, the inputs' order and the microphone's model"};
inline constexpr Code rewired{
    "rewired", translatable("Wiring repaired"), "Swapped or inverted cables were repaired in the session",
    "The unit fails until the fault is [shown to be the rig's](calibrating.md#a-repaired-wiring)"};
inline constexpr Code aimCorrected{
    "aim-corrected", translatable("Aim corrected"),
    "Takes were aimed more than 2° wrong, and their estimated directions are used",
    "Careful aiming is more accurate"};
inline constexpr Code misaligned{"misaligned", translatable("Microphone mounted crookedly"),
                                 "All takes are rotated by more than 10°",
                                 "Switch on **Correct a crooked mounting**"};
inline constexpr Code resampledFilters{"resampled-filters", translatable("Filters resampled"),
                                       "The filters were resampled, and not designed anew",
                                       "Give their session"};
inline constexpr Code uncalibrated{"uncalibrated", translatable("No filter set"),
                                   "The microphone has no filter set, so theory is used",
                                   "Choose its filter set in the set-up"};
inline constexpr Code frontBack{"front-back", translatable("Opposite sides differ"),
                                "Takes from opposite sides differ by more than 2 dB",
                                "Look for a reflection from the stand, or a changed distance"};
inline constexpr Code preampResponse{"preamp-response", translatable("Preamplifiers differ"),
                                     "A preamplifier is more than 0.5 dB from flat",
                                     "Switch its filters off"};
inline constexpr Code noPreampGains{"no-preamp-gains", translatable("Preamplifier gains not known"),
                                    "Unknown gains have become part of the filters",
                                    "Measure the gains, or type them in"};
inline constexpr Code noReference{"no-reference", translatable("No reference microphone"),
                                  "The mean capsule is assumed to be flat", "Add a reference microphone"};
inline constexpr Code fewDirections{"few-directions", translatable("Too few directions"),
                                    "No take covers an axis, so its channel relies partly on theory",
                                    "Add that take"};
inline constexpr Code limitedBoost{"limited-boost", translatable("Equalisation limited"),
                                   "A flat response would need more than 20 dB of boost",
                                   "Narrow the pass band"};
inline constexpr Code shortFilters{"short-filters", translatable("Filters too short"),
                                   "The filters cannot shape the low end of the pass band", "Use more taps"};
inline constexpr Code capsuleResponse{"capsule-response", translatable("A capsule's response differs"),
                                      "A capsule's response is more than 3 dB from the others'",
                                      "Check the capsule and its cable"};
inline constexpr Code capsulePattern{"capsule-pattern", translatable("A capsule's pattern differs"),
                                     "A capsule's pattern coefficient is more than 0.15 from the others'",
                                     "Look for a blocked port or a leak"};
inline constexpr Code capsuleNoise{"capsule-noise", translatable("A noisy capsule"),
                                   "A capsule is more than 10 dB noisier than the others",
                                   "Try another cable and preamplifier"};
inline constexpr Code weakCapsule{"weak-capsule", translatable("A weak capsule"),
                                  "A capsule is more than 4.5 dB below the others",
                                  "Check its cable, power and gain"};
inline constexpr Code notchInW{"notch-in-w", translatable("A notch in W"),
                               "The filters leave a notch of 6 dB in W, or fill or cut one of 10 dB",
                               "Look for a resonance in the housing, or a reflection"};
inline constexpr Code capsuleAngle{"capsule-angle", translatable("Capsule misaligned"),
                                   "A capsule is more than 14° from its nominal axis",
                                   "Correct the microphone's description"};
inline constexpr Code sourceOffset{"source-offset", translatable("Woofer off the loudspeaker's axis"),
                                   "The bass comes from off the loudspeaker's axis, which was removed",
                                   "One driver, or more distance, is more accurate"};
inline constexpr Code modelMismatch{"model-mismatch", translatable("Array model does not fit"),
                                    "The array model misses the microphone's body, so the verdict fails",
                                    "Use the method `direct`"};
inline constexpr Code limitedDirections{"limited-directions", translatable("Valid for some directions only"),
                                        "A direct fit's takes do not cover all directions",
                                        "Add takes, or use it for those directions only"};
inline constexpr Code guessedPattern{"guessed-pattern", translatable("Capsule pattern estimated"),
                                     "A SOFA file does not give the capsules' pattern, so it is estimated",
                                     "Choose the microphone yourself"};
inline constexpr Code unusedTakes{"unused-takes", translatable("Measurements not used"),
                                  "A SOFA file has several distances", "The farthest is imported"};
inline constexpr Code implausibleSensitivity{
    "implausible-sensitivity", translatable("Unlikely sensitivity"),
    "The mean capsule lies outside 2 to 80 mV/Pa",
    "Check the reference's sensitivity and gain, any pad, and the calibrator's level"};
inline constexpr Code implausibleLevel{
    "implausible-level", translatable("Unlikely sound level"),
    "The sweep lies outside 55 to 112 dB SPL, or a self-noise below 3 dB(A)",
    "Check the calibrator's level and fit, and the microphone's power"};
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
