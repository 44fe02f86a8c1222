#pragma once

#include "dsp/filter/filter_matrix.hpp"
#include "dsp/spatial/rotation.hpp"
#include "measurement/core/b_format.hpp"
#include "measurement/core/finding.hpp"
#include "measurement/core/paths.hpp"
#include "measurement/files/audio_reader.hpp"
#include "measurement/files/format_marks.hpp"
#include "measurement/filters/filter_set.hpp"

#include <array>
#include <optional>
#include <string_view>
#include <vector>

namespace ambilab::lab {

/// How the microphone was held. The two end-fire forms differ by a roll of 180°.
enum class Mount { upright, upsideDown, endFireMarkDown, endFireMarkUp };

constexpr auto namesOf(Mount) {
    using enum Mount;
    return std::to_array<Name<Mount>>(
        {{upright, "upright", translatable("Upright")},
         {upsideDown, "upside-down", translatable("Upside down, mark forward")},
         {endFireMarkDown, "end-fire-mark-down", translatable("Tip forward, mark down")},
         {endFireMarkUp, "end-fire-mark-up", translatable("Tip forward, mark up")}});
}

/// What a recording holds, and how it becomes AmbiX in the room's axes.
struct SoundSource {
    /// A filter set, an issued folder, or a packed matrix whose outputs are taken to be AmbiX. None if the
    /// recording is B-format already.
    std::optional<Path> filters;
    std::optional<std::size_t> packedInputs;
    /// Of B-format. None: as the file is marked, and else AmbiX.
    std::optional<BFormat> format;
    std::vector<Decibels>
        inputGains; ///< The recorder's, per capsule; may be empty. Their differences are taken out.
    std::optional<Mount> mount; ///< None: as the recorder has noted it for its capsules, and else upright.
    dsp::Attitude turn;         ///< Of the microphone after its mounting; the scene is turned with it.
    bool resample = false;      ///< Filters of another rate are resampled. The recording never is.
    std::vector<std::size_t> channels; ///< The tracks to use. None: those with the capsules' names, or all.
    Decibels gain;
};

/// What is known of a recording before it is read.
struct RecordingFacts {
    Path name;
    Hertz rate;
    std::size_t channels = 0;
    FormatMarks marks;
};

RecordingFacts factsOf(const AudioReader& reader);

/// The matrix from the recording's channels to AmbiX. Adds warnings. Throws InputError, naming the file, if
/// the two do not fit.
dsp::FilterMatrix matrixToAmbix(SoundSource source, const RecordingFacts& whole, Findings& warnings);

/// The tracks that feed the filters, as picked or as named. Empty if those are all, in their order.
std::vector<std::size_t> tracksFor(const SoundSource& source, const RecordingFacts& recording);

dsp::Rotation rotationOf(Mount mount);

/// Filters to AmbiX, with the source's gains taken out and its mounting and turn applied.
dsp::FilterMatrix asRecorded(const SoundSource& source, dsp::FilterMatrix matrix);

/// Gains in decibels, separated by blanks or semicolons.
std::vector<Decibels> parseGains(std::string_view text);

/// A whole recording in AmbiX. Adds warnings.
dsp::Signal readAsAmbix(AudioReader& reader, const SoundSource& source, Findings& warnings);

} // namespace ambilab::lab
