#pragma once

#include "dsp/room/treatment.hpp"
#include "measurement/core/names.hpp"
#include "measurement/present/evaluation.hpp"

#include <array>
#include <optional>
#include <vector>

namespace ambilab::lab {

class JsonFields;

enum class TargetCurve { none, dinA1, dinA2, dinA3, dinA4, dinA5, ansi, bb93, typed };

constexpr auto namesOf(TargetCurve) {
    using enum TargetCurve;
    return std::to_array<Name<TargetCurve>>(
        {{none, "none", translatable("None")},
         {dinA1, "din18041-a1", translatable("DIN 18041 A1, music")},
         {dinA2, "din18041-a2", translatable("DIN 18041 A2, speech")},
         {dinA3, "din18041-a3", translatable("DIN 18041 A3, teaching")},
         {dinA4, "din18041-a4", translatable("DIN 18041 A4, inclusive teaching")},
         {dinA5, "din18041-a5", translatable("DIN 18041 A5, sport")},
         {ansi, "ansi-s12.60", translatable("ANSI S12.60, classroom")},
         {bb93, "bb93", translatable("BB93, with your limit for Tmf")},
         {typed, "typed", translatable("Custom curve")}});
}

enum class Occupant { adult, adultOnPadding, secondaryPupil, primaryPupil };

constexpr auto namesOf(Occupant) {
    using enum Occupant;
    return std::to_array<Name<Occupant>>(
        {{adult, "adult", translatable("Adults on hard seats")},
         {adultOnPadding, "adult-padded", translatable("Adults on padded seats")},
         {secondaryPupil, "secondary", translatable("Secondary pupils at desks")},
         {primaryPupil, "primary", translatable("Primary pupils at desks")}});
}

/// What the user requires of the room.
struct RoomTarget {
    TargetCurve curve = TargetCurve::none;
    // Of a typed curve: none, one for all octaves, or one for each from 125 Hz to 4 kHz.
    std::vector<Seconds> shortestCurve;
    std::vector<Seconds> longestCurve;
    // Of the mean reverberation time at 500 Hz and 1 kHz; for BB93, up to 2 kHz.
    std::optional<Seconds> shortest;
    std::optional<Seconds> longest;
    // What the room in use holds beyond what was in it when it was measured.
    std::size_t occupants = 0;
    Occupant occupant = Occupant::adult;
    std::vector<SquareMetres> furniture; ///< Its absorption area, given as a typed curve is.
    std::optional<double> leastSti;      ///< At every position.
    std::optional<double> mostNoiseRating;
    bool noEcho = false; ///< None that is likely to be heard, at any position.
};

void describe(JsonFields& json, RoomTarget& target);

/// Throws InputError, also if the target needs a volume and has none.
void validate(const RoomTarget& target, std::optional<double> volume);

/// Limits for the mean reverberation time of some of the building octaves; as a rule, of one.
struct TimeLimit {
    std::size_t first = 0;
    std::size_t last = 0;
    std::optional<Seconds> shortest;
    std::optional<Seconds> longest;

    /// Open if one of the times is NaN.
    [[nodiscard]] Criterion judge(const dsp::PerOctave<Seconds>& times) const;
    /// "0.46 to 0.70 s"
    [[nodiscard]] std::string text() const;
};

std::vector<TimeLimit> timeLimitsOf(const RoomTarget& target, std::optional<double> volume);

/// The narrowest limits that touch an octave. Times that keep to these in every octave meet the target.
TimeLimit limitAt(const std::vector<TimeLimit>& limits, std::size_t octave);

/// Of the people and the furniture that the target adds. ANSI S12.60 and BB93 mean the room without people.
dsp::PerOctave<SquareMetres> absorptionInUse(const RoomTarget& target);

/// "with 25 people and the furniture added"; empty if it adds nothing.
std::string inUseText(const RoomTarget& target);

} // namespace ambilab::lab
