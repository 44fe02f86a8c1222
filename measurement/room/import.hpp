#pragma once

#include "dsp/core/progress.hpp"
#include "measurement/procedure/session_checks.hpp"
#include "measurement/room/response_file.hpp"

#include <optional>
#include <vector>

namespace ambilab::lab {

/// A survey that was measured elsewhere.
struct RoomFiles {
    /// One entry per recording: a file, or several side by side. A folder stands for each audio file in it.
    std::vector<std::vector<Path>> responses;
    ResponseFile reading;          ///< How each of them is read. Its own `files` are not used.
    std::optional<Path> freeField; ///< Read likewise, or as one pressure if that is all it has.
    // Of these two, the first of the chosen channels is used, or their only one.
    std::optional<Path> calibrator;
    std::optional<Path> background;
    /// If given, the recordings are of this sweep, and each time that it is played is a position.
    std::optional<Path> sweep;
};

/// A session of the files, in memory. It has the settings, with a source and a receiver for each response. If
/// every file's name tells both, as "hall_S2_R10.wav" does, those are used. Otherwise there is one source,
/// and each response is a receiver. Throws InputError, naming the file.
CheckedSession importRoom(const RoomFiles& files, RoomSettings settings, Progress& progress);

/// Writes such a session into a new folder, whole or not at all.
void storeImportedRoom(const CheckedSession& imported, const Path& destination, Progress& progress);

} // namespace ambilab::lab
