#pragma once

#include "dsp/filter/filter_matrix.hpp"
#include "measurement/core/finding.hpp"
#include "measurement/core/paths.hpp"
#include "measurement/filters/sound_source.hpp"
#include "measurement/listening/player.hpp"

#include <optional>
#include <string>
#include <vector>

namespace ambilab::lab {

/// One way to turn what is played into AmbiX.
struct Alternative {
    std::string name;
    dsp::FilterMatrix toAmbix;
};

/// Adds "No calibration" for capsules' signals, and makes all fit to be switched between: of the highest
/// order among them, in time with each other, and as loud as the first in W.
std::vector<Alternative> matchedAlternatives(std::vector<Alternative> alternatives,
                                             const std::optional<dsp::Microphone>& microphone);

/// The alternatives for a recording: each of `filters`, or with none of them, the recording's own B-format.
std::vector<Alternative> alternativesFor(SoundSource source, const std::vector<Path>& filters,
                                         const RecordingFacts& whole, Findings& warnings);

/// Three sounds around the virtual lab's flawed microphone: its capsules' signals, and its calibration.
struct Demonstration {
    dsp::Signal capsules;
    std::vector<Alternative> alternatives;
};

Demonstration makeDemonstration(Hertz rate);

enum class ListeningKind { demonstration, file, live };

constexpr auto namesOf(ListeningKind) {
    using enum ListeningKind;
    return std::to_array<Name<ListeningKind>>(
        {{demonstration, "demonstration", translatable("Demonstration scene")},
         {file, "file", translatable("A file")},
         {live, "live", translatable("The live microphone")}});
}

struct ListeningSource {
    ListeningKind kind = ListeningKind::demonstration;
    std::vector<Path> files;
    SoundSource content;
    std::optional<Path> otherFilters; ///< To compare with those of `content`.
    std::vector<std::size_t> inputs;  ///< Of the live microphone.
    Hertz rate;                       ///< A file has its own.
};

/// A source, ready to be played.
struct Audition {
    std::optional<Programme> programme; ///< None for the live microphone.
    std::vector<std::size_t> inputs;
    std::vector<Alternative> alternatives;
    Findings warnings;
};

/// Throws InputError.
Audition prepareAudition(const ListeningSource& source);

inline constexpr auto demonstrationText =
    translatable("A bell at the front left, a shaker on the right, and a drum "
                 "behind and above, as the virtual lab's microphone hears them.");

} // namespace ambilab::lab
