#pragma once

#include "measurement/calibration/take_kinds.hpp"
#include "measurement/core/paths.hpp"
#include "measurement/session/session.hpp"

namespace ambilab::lab {

/// One row of a TAKES.csv.
struct ListedTake {
    std::string name; ///< The `file` cell as written.
    std::vector<Path> files;
    TakeKind kind = directionTake;
    std::optional<std::size_t> capsule;
    dsp::Direction direction;
};

/// File names come back relative to `folder`. Throws InputError, naming the line.
std::vector<ListedTake> parseTakeList(std::string_view text, const Path& folder,
                                      const dsp::Microphone& microphone);
std::vector<ListedTake> readTakeList(const Path& file, const dsp::Microphone& microphone);

/// The `azimuth` and `elevation` columns of a CSV file.
std::vector<dsp::Direction> readDirectionList(const Path& file);

} // namespace ambilab::lab
