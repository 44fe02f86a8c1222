#pragma once

#include "dsp/spatial/microphone.hpp"
#include "measurement/calibration/import/take_list.hpp"
#include "measurement/core/paths.hpp"

#include <optional>
#include <span>
#include <vector>

namespace ambilab::lab {

struct GuessedTake {
    ListedTake take;
    bool understood = false; ///< If not, the name says nothing, and the take stands as one from the front.
};

/// What some files' names say of them.
struct GuessedTakes {
    std::vector<GuessedTake> takes;
    std::optional<Path> sweep;
};

/// Reads sides ("left", "up"), capsules ("FLU", "capsule 2"), "preamp", "reference", "sweep", angles with
/// their names ("az30_el-15") and without ("045", "30_-15"). Numbers that merely count the files are no
/// angles. A folder stands for the audio files in and below it, and files of one name in several folders for
/// the channels of one take.
GuessedTakes guessTakes(std::span<const Path> filesAndFolders, const dsp::Microphone& microphone);

} // namespace ambilab::lab
