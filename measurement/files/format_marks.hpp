#pragma once

#include "measurement/core/b_format.hpp"
#include "measurement/files/audio_reader.hpp"

#include <optional>
#include <string>

namespace ambilab::lab {

/// What a recording's tags and names say that it holds.
struct FormatMarks {
    std::optional<BFormat> format;
    std::optional<Adaptor> adaptor; ///< It takes the place of a convention.
    bool bFormat = false;           ///< Also if its tracks are W, X, Y and Z in the order of no convention.
    bool aFormat = false;
    std::string micPosition;         ///< As an H3-VR names it; may be empty.
    std::vector<std::string> tracks; ///< For each channel, its name; empty where it has none.
};

/// The first of these that names a convention decides: an adaptor matrix, the GUID, a recorder's mode, the
/// order of tracks named W, X, Y and Z, the ending .amb. A file of one channel may have its track's name at
/// the end of its own.
FormatMarks marksOf(const AudioReader& reader);

/// The tags for B-format that is made from audio with the tags `from`. Whatever kind of file they go into, it
/// does not pass for AmbiX unless it is.
AudioTags bFormatTags(const AudioTags& from, BFormat format, int order, const Path& output);

} // namespace ambilab::lab
