#pragma once

#include "dsp/core/progress.hpp"
#include "measurement/calibration/design/unit_checks.hpp"
#include "measurement/present/report.hpp"
#include "measurement/procedure/session_checks.hpp"

namespace ambilab::lab {

// The first three are on what the unit adds to what its size makes unavoidable. A real microphone on a rough
// rig adds 9° and 4 dB, and 6° in the bass. Unequal capsules without a calibration add about 10° in the
// bass too.
inline constexpr Limit directionErrorLimit{
    "direction_error",
    "--max-direction-error",
    "What a microphone may add to the error of direction that its size causes, in degrees",
    translatable("Added direction error"),
    "°",
    10,
    {0, 180}};
inline constexpr Limit bassDirectionErrorLimit{"bass_direction_error",
                                               "--max-bass-direction-error",
                                               "... in the lowest five third octaves of the judged band",
                                               translatable("Added direction error in the bass"),
                                               "°",
                                               7,
                                               {0, 180}};
inline constexpr Limit patternErrorLimit{"pattern_error_db",
                                         "--max-pattern-error",
                                         "... in dB above that of ideal capsules",
                                         translatable("Added pattern error"),
                                         "dB",
                                         5,
                                         {0, 60}};
inline constexpr Limit frontSpanLimit{"front_span_db",
                                      "--max-front-span",
                                      "... of the response from the front, in dB",
                                      translatable("Response flatness (peak to peak)"),
                                      "dB",
                                      2,
                                      {0, 60}};
inline constexpr Limit capsuleDeviationLimit{"capsule_deviation_db",
                                             "--max-capsule-deviation",
                                             "... of each capsule from their mean, in dB",
                                             translatable("Capsule sensitivity mismatch"),
                                             "dB",
                                             3,
                                             {0, 60}};

inline constexpr Limit capsuleShapeLimit{
    "capsule_shape_db",
    "--max-capsule-shape",
    "... of each capsule's response from the others', 200 Hz to 12.5 kHz, in dB",
    translatable("Capsule response mismatch"),
    "dB",
    usualShapeLimit.value,
    {0, 60}};
inline constexpr Limit capsulePatternLimit{"capsule_omni_share",
                                           "--max-capsule-pattern",
                                           "... of each capsule's omni share from the others'",
                                           translatable("Capsule pattern mismatch"),
                                           "",
                                           usualPatternCoefficientLimit,
                                           {0, 1},
                                           0.01,
                                           2};
inline constexpr Limit capsuleAxisLimit{"capsule_axis_deg",
                                        "--max-capsule-axis",
                                        "... of each capsule's axis from its description, in degrees",
                                        translatable("Capsule axis misalignment"),
                                        "°",
                                        usualAxisLimit.value,
                                        {0, 180}};
inline constexpr Limit capsuleNoiseLimit{"capsule_noise_db",
                                         "--max-capsule-noise",
                                         "... of each capsule's noise above the others', in dB",
                                         translatable("Capsule noise above the others"),
                                         "dB",
                                         usualNoiseLimit.value,
                                         {0, 60}};

inline constexpr Limit capsuleBassLimit{
    "capsule_bass_db",
    "--max-capsule-bass",
    "... of each capsule's response from the others', 40 to 160 Hz, in dB",
    translatable("Capsule bass mismatch"),
    "dB",
    4,
    {0, 60}};
// Sound capsules stay within 3 dB below their level at 1 kHz, up to 10 kHz.
inline constexpr Limit dullnessLimit{"treble_loss_db",
                                     "--max-treble-loss",
                                     "... of treble that the mean capsule has lost, up to 10 kHz, in dB",
                                     translatable("Treble loss of the mean capsule"),
                                     "dB",
                                     6,
                                     {0, 60}};
inline constexpr Limit polarityLimit{
    "phase_deg",
    "--max-phase",
    "... of the capsules' phase from the reference's, in degrees; 180 for a reference that inverts",
    translatable("Phase relative to the reference"),
    "°",
    90,
    {0, 180},
    10,
    0};

} // namespace ambilab::lab
