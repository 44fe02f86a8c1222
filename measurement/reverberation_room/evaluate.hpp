#pragma once

#include "measurement/materials/rating.hpp"
#include "measurement/reverberation_room/settings.hpp"

namespace ambilab::lab {

struct ReverberationBand {
    Hertz frequency;
    Seconds empty; ///< The mean time.
    Seconds withSample;
    std::size_t decays = 0; ///< Of the state that has fewer.
    SquareMetres area;      ///< That the sample adds.
    double value = 0;       ///< αs, or the square metres of one object. It is never clamped.
    double uncertainty = 0; ///< Of that, expanded. It does not cover how laboratories differ.
};

struct ReverberationResult {
    std::vector<ReverberationBand> bands; ///< Those that both states have.
    MaterialCurve curve;                  ///< Of αs; it has no bands for objects.
    std::optional<Rating> rating;
};

/// Throws InputError if the two states share no band, or the sample does not shorten the reverberation.
ReverberationResult evaluateReverberationRoom(const Session& session);

/// For the library, where the uncertainty also covers how laboratories differ.
Material asMaterial(const ReverberationResult& result, const Session& session);

/// With the method's demands on the room, the area and the decays, and what the user requires.
Evaluation evaluationOf(const Session& session, const ReverberationResult& result);

} // namespace ambilab::lab
