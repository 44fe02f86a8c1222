#pragma once

#include "measurement/procedure/checked_session.hpp"
#include "measurement/tube/settings.hpp"

namespace ambilab::lab {

/// Recordings of one tube that were made with other equipment. Each has two channels, or is two files joined
/// with |. A table with the columns frequency_hz, h12_re and h12_im may stand for a recording.
struct TubeFiles {
    Tube tube;
    /// One microphone was moved. Its takes come in pairs, the farther first, and their second channel is the
    /// loudspeaker's signal.
    bool isMoved = false;
    std::optional<std::string> straight;
    std::optional<std::string> exchanged;
    std::vector<std::string> empty;
    TubeSample sample;
    std::vector<std::string> specimens;
    std::optional<Celsius> temperature;
    /// An imported session of a tube, whose takes join these. They may be of another tube, or another sample.
    std::optional<Path> joined;
};

/// A session that is held in memory. Its findings are still to be checked.
CheckedSession loadTube(const TubeFiles& files, Progress& progress);

/// Stores it, with its recordings. The folder appears whole or not at all.
void storeTube(const CheckedSession& loaded, const Path& destination);

} // namespace ambilab::lab
