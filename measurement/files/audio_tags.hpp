#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace ambilab::lab {

enum class BFormat;

/// The "bext" chunk of a broadcast WAV file.
struct BroadcastInfo {
    std::string description;
    std::string originator;
    std::string originatorReference;
    std::string date;
    std::string time;
    std::uint64_t timeReference = 0; ///< Frames since midnight.
    std::string umid;
    std::string codingHistory;
};

/// What a WAV file says about its audio.
struct AudioTags {
    std::optional<BroadcastInfo> broadcast;
    std::string ixml;
    bool ambisonicGuid = false;              ///< As in an .amb file, which holds FuMa.
    std::optional<std::size_t> packedInputs; ///< Of a packed matrix: the keyword that mcfx reads.
};

/// The convention of B-format that the tags name: by the GUID, by a recorder's mode, or by the order of
/// tracks named W, X, Y and Z.
std::optional<BFormat> markedFormat(const AudioTags& tags);

/// Whether a recorder's mode, or tracks named as a tetrahedron's capsules, mark the audio as A-format.
bool marksAFormat(const AudioTags& tags);

/// The tags of a take from the virtual lab, and whether these are such.
AudioTags simulatedTags();
bool marksSimulated(const AudioTags& tags);

/// The tags for audio that is made from theirs: the same, but with these tracks, and `mode` as the
/// recorder's.
AudioTags withTracks(AudioTags tags, const std::vector<std::string>& names, std::string_view mode);

/// The contents of a RIFF "LIST" chunk that holds the number of inputs, and the reverse.
std::string inputsAsInfoList(std::size_t inputs);
std::optional<std::size_t> inputsInInfoList(std::string_view list);

} // namespace ambilab::lab
