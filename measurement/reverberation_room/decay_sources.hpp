#pragma once

#include "dsp/core/progress.hpp"
#include "measurement/core/paths.hpp"
#include "measurement/reverberation_room/settings.hpp"

namespace ambilab::lab {

/// From a table with the column frequency_hz and a column for each decay. Throws InputError, naming the line.
std::vector<DecaysInBand> parseDecayTable(std::string_view text);

/// Gives the state the times of such a table, or of a room's session: each position's T20, or else its T30.
void readDecays(const Path& source, RoomState& state, Progress& progress);

} // namespace ambilab::lab
