#pragma once

#include "measurement/session/placement.hpp"

#include <array>

namespace ambilab::lab {

inline constexpr TakeKind backgroundTake{.spelling = "background",
                                         .title = translatable("Background noise"),
                                         .kept = Kept::noise,
                                         .inFreeField = true,
                                         .afterSilence = true};
inline constexpr TakeKind freeFieldTake{.spelling = "free-field",
                                        .title = translatable("Free field"),
                                        .kept = Kept::noise,
                                        .inFreeField = true,
                                        .mayBeNoise = true};
inline constexpr TakeKind turnedTake{.spelling = "turned",
                                     .title = translatable("Turned"),
                                     .kept = Kept::noise,
                                     .inFreeField = true,
                                     .mayBeNoise = true};
inline constexpr TakeKind plateTake{
    .spelling = "plate", .title = translatable("Hard plate"), .kept = Kept::noise, .mayBeNoise = true};
inline constexpr TakeKind sampleTake{
    .spelling = "sample", .title = translatable("Sample"), .kept = Kept::noise, .mayBeNoise = true};

inline constexpr TakeKind freeFieldAgainTake{.spelling = "free-field-again",
                                             .title = translatable("Free field, turned back"),
                                             .kept = Kept::noise,
                                             .inFreeField = true,
                                             .mayBeNoise = true};
inline constexpr TakeKind secondHeightTake{.spelling = "second-height",
                                           .title = translatable("Second source height"),
                                           .kept = Kept::noise,
                                           .mayBeNoise = true};

inline constexpr std::array absorptionTakeKinds{
    backgroundTake, freeFieldTake, turnedTake, plateTake, sampleTake, freeFieldAgainTake, secondHeightTake};

/// Which of the session's samples a take is of.
struct OfSample {
    std::size_t index = 0;
};

inline OwnDetails ofSample(std::size_t index) {
    return OwnDetails::of(OfSample{index});
}

inline std::size_t sampleOf(const Placement& placement) {
    return placement.own.as<OfSample>().index;
}

inline bool isOverSample(const Placement& placement) {
    return placement.kind == sampleTake || placement.kind == secondHeightTake;
}

inline bool isOverSurface(const Placement& placement) {
    return isOverSample(placement) || placement.kind == plateTake;
}

} // namespace ambilab::lab
