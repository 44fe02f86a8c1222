#pragma once

#include "measurement/core/b_format.hpp"
#include "measurement/core/finding.hpp"
#include "measurement/core/paths.hpp"
#include "measurement/files/audio_writer.hpp"

#include <functional>
#include <optional>
#include <string_view>
#include <variant>
#include <vector>

namespace ambilab::lab {

/// A dry track, and where it sounds: through a B-format response, or from a direction.
struct DryTrack {
    Path file;
    std::optional<std::size_t> channel; ///< From 0; needed only if the file has several.
    std::variant<Path, dsp::Direction> place;
    Decibels gain;
};

/// A CSV table with the columns file, and response or azimuth and elevation; gain_db and channel may follow.
/// Names come back relative to `folder`. Throws InputError, naming the line.
std::vector<DryTrack> parseTrackList(std::string_view text, const Path& folder);
std::vector<DryTrack> readTrackList(const Path& file);

struct EncodingRequest {
    std::vector<DryTrack> tracks;
    int order = 1; ///< Of the panning; a response of a higher order raises it.
    /// The responses fade from this time after their direct sound to twice that.
    std::optional<Seconds> fadeFrom;
    BFormat format = BFormat::ambix;
    SampleFormat samples = SampleFormat::usual;
    Path output;
};

/// Convolves and mixes, streaming. The output lasts until the last reverberation has ended. Returns warnings.
Findings encodeTracks(const EncodingRequest& request, const std::function<void(double)>& report);

} // namespace ambilab::lab
