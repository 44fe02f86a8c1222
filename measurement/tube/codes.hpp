#pragma once

#include "measurement/core/codes.hpp"

namespace ambilab::lab {
namespace codes {

inline constexpr Code lowCoherence{"low-coherence", translatable("Low coherence"),
                                   "The channels' coherence is below 0.7",
                                   "Check the microphones, and raise the level"};
inline constexpr Code exchangedChannels{"exchanged-channels", translatable("Exchanged channels"),
                                        "More sound seems to come from the sample than goes to it",
                                        "Put the first input's microphone into the farther port"};
inline constexpr Code noExchange{"no-exchange", translatable("Microphones not exchanged"),
                                 "The calibration's two takes are alike",
                                 "Exchange the microphones, and leave their cables"};
inline constexpr Code noTubeCalibration{"no-tube-calibration", translatable("Microphones not calibrated"),
                                        "The microphones' mismatch is not known",
                                        "Make both takes of the calibration"};
inline constexpr Code tubeTemperature{"tube-temperature", translatable("Temperature does not fit"),
                                      "The empty tube fits a speed of sound 1.4 % from the entered one",
                                      "Correct the temperature, or the spacing"};
inline constexpr Code tubeDistance{"tube-distance", translatable("Distance does not fit"),
                                   "The empty tube's end is 3 mm from where it was entered",
                                   "Correct the distance, or set the piston"};
inline constexpr Code emptyTubeAbsorbs{"empty-tube-absorbs", translatable("The empty tube absorbs"),
                                       "The empty tube reads an α of more than 0.05",
                                       "Check the seals, and calibrate again"};
inline constexpr Code tubesDiffer{"tubes-differ", translatable("Tubes disagree"),
                                  "Two tubes differ by more than their uncertainties and 0.03",
                                  "Check the specimens' fit, and the spacings"};

} // namespace codes

inline constexpr std::array tubeCodes{codes::lowCoherence,      codes::exchangedChannels, codes::noExchange,
                                      codes::noTubeCalibration, codes::tubeTemperature,   codes::tubeDistance,
                                      codes::emptyTubeAbsorbs,  codes::tubesDiffer};

} // namespace ambilab::lab
