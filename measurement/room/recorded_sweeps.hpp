#pragma once

#include "dsp/core/progress.hpp"
#include "measurement/room/response_file.hpp"

#include <vector>

namespace ambilab::lab {

/// The responses to each playing of a sweep in a recording of any length, from a recorder with no cable to
/// the player. The sweep may have another rate, or be given as its inverse filter. Throws InputError, naming
/// the file.
std::vector<RoomResponse> responsesToSweeps(const ResponseFile& recording, const dsp::Signal& sweep,
                                            Progress& progress);

} // namespace ambilab::lab
