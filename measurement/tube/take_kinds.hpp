#pragma once

#include "measurement/session/placement.hpp"

#include <array>

namespace ambilab::lab {

// The job compares a take's two channels with each other, so none is deconvolved.
inline constexpr TakeKind straightTake{
    .spelling = "straight", .title = translatable("Calibration, normal"), .asStored = true};
inline constexpr TakeKind exchangedTake{
    .spelling = "exchanged", .title = translatable("Calibration, exchanged"), .asStored = true};
inline constexpr TakeKind emptyTubeTake{
    .spelling = "empty", .title = translatable("Empty tube"), .asStored = true};
inline constexpr TakeKind specimenTake{
    .spelling = "specimen", .title = translatable("Specimen"), .asStored = true};

inline constexpr std::array tubeTakeKinds{straightTake, exchangedTake, emptyTubeTake, specimenTake};

/// What is in which of the session's tubes.
struct InTube {
    std::size_t tube = 0;
    std::size_t sample = 0;
    std::size_t specimen = 0;
    bool isNearer = false; ///< One microphone that is moved stands at the nearer place.

    bool operator==(const InTube&) const = default;
};

inline InTube inTubeOf(const Placement& placement) {
    return placement.own.as<InTube>();
}

} // namespace ambilab::lab
