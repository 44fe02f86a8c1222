#pragma once

#include "dsp/core/units.hpp"
#include "measurement/files/audio_tags.hpp"

#include <optional>

namespace ambilab::lab {

/// What a deconvolved response can support. A file of one holds this as a note.
struct ResponseMarks {
    Band band; ///< What the sweep played.
    /// How much of the response was recorded at the band's top, from its first frame. Each octave lower has
    /// `perOctave` more.
    Seconds recorded;
    Seconds perOctave;
    bool isSound =
        true; ///< False if the recording is not of that sweep, is heavily clipped or has a dropout.
};

AudioTags tagsWith(const ResponseMarks& marks);
std::optional<ResponseMarks> responseMarksIn(const AudioTags& tags);

} // namespace ambilab::lab
