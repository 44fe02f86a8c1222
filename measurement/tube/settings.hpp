#pragma once

#include "dsp/absorption/tube.hpp"
#include "measurement/absorption/settings.hpp"

namespace ambilab::dsp {

constexpr auto namesOf(TubeShape) {
    return std::to_array<lab::Name<TubeShape>>({{TubeShape::round, "round", translatable("Round")},
                                                {TubeShape::square, "square", translatable("Square")}});
}

} // namespace ambilab::dsp

namespace ambilab::lab {

/// A tube with one pair of places for the microphones. A second spacing counts as a second tube.
struct Tube {
    dsp::TubeGeometry geometry;
    bool isMatched = false; ///< Its takes are already free of the microphones' mismatch.
};

struct TubeSample {
    std::string name;
    std::size_t specimens = 1;                     ///< For each tube.
    LabMaterial material = LabMaterial::glassWool; ///< What the virtual lab puts there.
    std::optional<dsp::Reaction> reaction;         ///< A tube cannot tell it.
    std::string requirement;                       ///< See materials/requirement.hpp; may be empty.
};

inline constexpr std::size_t mostTubes = 4;
inline constexpr std::size_t mostSpecimens = 20;

struct TubeSettings {
    std::vector<Tube> tubes{{}};
    std::vector<TubeSample> samples{{tr("Sample 1")}};
    bool useNoise = false;                         ///< In place of sweeps.
    SquareMetres ratedArea = dsp::usualSampleArea; ///< Of the sample for which αs is estimated.
};

inline const TubeSettings& tubeSettings(const Session& session) {
    return session.settingsOf<TubeSettings>(translatable("an impedance tube"));
}

inline TubeSettings& tubeSettings(Session& session) {
    return session.settingsOf<TubeSettings>(translatable("an impedance tube"));
}

/// Throws InputError, with the reason.
void validateTubeSession(const Session& session);

/// What stands in a session's `microphone`: a pair, or one that is moved.
dsp::Microphone tubeMicrophones(bool isMoved);

/// The session with those. One microphone needs a loopback, against which both of its places are read.
Session withTubeMicrophones(Session session, bool isMoved);

inline bool movesOneMicrophone(const Session& session) {
    return session.microphone.size() == 1;
}

/// "60 mm round, spacing 45 mm"
std::string tubeName(const dsp::TubeGeometry& tube);

/// The third octaves that lie wholly within the working ranges of these tubes.
std::vector<dsp::OctaveBand> bandsWithin(std::span<const Tube> tubes, MetresPerSecond speed,
                                         int perOctave = 3);

void describeTubeSettings(JsonFields& json, Session& session);

} // namespace ambilab::lab
