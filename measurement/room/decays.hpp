#pragma once

#include "measurement/room/result.hpp"

#include <array>
#include <optional>
#include <string>

namespace ambilab::lab {

/// Finds out what the result's recording holds, and fills in its bands from the decays that can be used. Adds
/// findings for the others. Returns the modulation transfer, if that can be told.
std::optional<std::array<dsp::Modulation, dsp::speechOctaves>> measureDecays(RoomResult& result,
                                                                             RoomBands bands);

/// "Interrupted noise, the mean of 3 decays"
std::string excitationText(const RoomResult& result);

} // namespace ambilab::lab
