#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace ambilab::lab {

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

/// Whether the tags mark the audio as B-format: by the GUID, by a recorder's mode, or by tracks named W, X, Y
/// and Z.
bool marksBFormat(const AudioTags& tags);

/// The tags for audio that is made from theirs: the same, but with these tracks, and `mode` as the
/// recorder's.
AudioTags withTracks(AudioTags tags, const std::vector<std::string>& names, std::string_view mode);

/// The contents of a RIFF "LIST" chunk that holds the number of inputs, and the reverse.
std::string inputsAsInfoList(std::size_t inputs);
std::optional<std::size_t> inputsInInfoList(std::string_view list);

} // namespace ambilab::lab
