#pragma once

#include "measurement/materials/material.hpp"
#include "measurement/room/survey.hpp"

#include <string>
#include <vector>

namespace ambilab::lab {

/// The material with one curve: its best αs, in the building octaves. Throws InputError if it lacks one of
/// them.
Material forTreatment(const Material& material);

/// So much of one material on one surface.
struct Covering {
    Material material; ///< As forTreatment() gives it.
    SquareMetres area;
    std::string surface; ///< Empty if none is named.
};

using TreatmentPlan = std::vector<Covering>;

inline const MaterialBand& bandOf(const Material& forPlan, std::size_t octave) {
    return forPlan.curves.front().bands.at(octave);
}

/// Whether it takes enough from a reflection to be put on an echo's patch.
bool stopsEchoes(const Material& forPlan);

/// All of a survey that a prediction rests on.
struct RoomToTreat {
    CubicMetres volume;
    MetresPerSecond speed;
    dsp::PerOctave<Seconds> measured; ///< NaN where the survey has no T20 or T30.
    dsp::PerOctave<Seconds> uncertainty;
    dsp::PerOctave<SquareMetres> inUse; ///< What people and furniture add.
    std::vector<TimeLimit> limits;
    RoomShape shape;
    double sti = NAN;
    std::optional<dsp::SpeechLevels> speech;
    std::vector<Criterion> otherCriteria; ///< The target's STI, echoes and noise, as they were measured.

    /// Sabine's formula, one way and the other.
    [[nodiscard]] SquareMetres areaFor(Seconds time) const;
    [[nodiscard]] Seconds timeFor(SquareMetres area) const;
    /// What a surface no longer absorbs once it is covered. One that is not known counts as hard.
    [[nodiscard]] double coveredAlpha(const ShapedSurface* surface, std::size_t octave) const;
};

/// Throws InputError if the survey has no volume, or no reverberation time.
RoomToTreat roomToTreat(const Survey& survey);

struct Prediction {
    dsp::PerOctave<SquareMetres> added;
    dsp::PerOctave<Seconds> asMeasured;  ///< As a second survey should find it.
    dsp::PerOctave<Seconds> times;       ///< In use.
    dsp::PerOctave<Seconds> uncertainty; ///< Of those, expanded.
    double sti = NAN;
    std::vector<Criterion> criteria;
    Findings findings;

    /// False without a target.
    [[nodiscard]] bool meetsTarget() const;
};

/// Throws InputError for a surface that the room has not, or that is too small.
Prediction predict(const RoomToTreat& room, const TreatmentPlan& plan);

/// A position's response with the decay that is predicted. It is marked as simulated.
RoomResult predictedAt(const Survey& survey, std::size_t position, const Prediction& prediction);

} // namespace ambilab::lab
