#pragma once

#include "dsp/room/strength.hpp"
#include "measurement/room/result.hpp"

#include <optional>
#include <string>

namespace ambilab::lab {

/// What all positions of a survey are evaluated with.
struct RoomAnalysis {
    RoomBands bands = RoomBands::octave;
    std::optional<dsp::SpeechLevels> speech;
    std::optional<dsp::FreeFieldReference> reference;
};

/// Throws InputError for a silent one.
RoomResult evaluateResponse(std::string name, RoomResponse response, const RoomAnalysis& analysis = {});

} // namespace ambilab::lab
