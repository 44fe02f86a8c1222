#pragma once

#include "measurement/core/codes.hpp"

namespace ambilab::lab {
namespace codes {

inline constexpr Code lowCoherence{"low-coherence", translatable("Low coherence")};
inline constexpr Code exchangedChannels{"exchanged-channels", translatable("Exchanged channels")};
inline constexpr Code noExchange{"no-exchange", translatable("Microphones not exchanged")};
inline constexpr Code noTubeCalibration{"no-tube-calibration", translatable("Microphones not calibrated")};
inline constexpr Code tubeTemperature{"tube-temperature", translatable("Temperature does not fit")};
inline constexpr Code tubeDistance{"tube-distance", translatable("Distance does not fit")};
inline constexpr Code emptyTubeAbsorbs{"empty-tube-absorbs", translatable("The empty tube absorbs")};
inline constexpr Code tubesDiffer{"tubes-differ", translatable("Tubes disagree")};

} // namespace codes

inline constexpr std::array tubeCodes{codes::lowCoherence,      codes::exchangedChannels, codes::noExchange,
                                      codes::noTubeCalibration, codes::tubeTemperature,   codes::tubeDistance,
                                      codes::emptyTubeAbsorbs,  codes::tubesDiffer};

} // namespace ambilab::lab
