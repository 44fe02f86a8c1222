#pragma once

#include "measurement/session/placement.hpp"

#include <array>

namespace ambilab::lab {

inline constexpr TakeKind capsuleTake{
    .spelling = "capsule", .title = translatable("Capsules"), .inFreeField = true, .ofOneCapsule = true};
inline constexpr TakeKind directionTake{
    .spelling = "direction", .title = translatable("Directions"), .inFreeField = true};
inline constexpr TakeKind referenceTake{.spelling = "reference",
                                        .title = translatable("Reference"),
                                        .receiver = Receiver::reference,
                                        .inFreeField = true};

inline constexpr TakeKind calibratorTake{
    .spelling = "calibrator", .title = translatable("Calibrator"), .receiver = Receiver::calibrator};
inline constexpr TakeKind selfNoiseTake{
    .spelling = "self-noise", .title = translatable("Self-noise"), .receiver = Receiver::arrayAtRest};

inline constexpr std::array calibrationTakeKinds{preampTake,    capsuleTake,    directionTake,
                                                 referenceTake, calibratorTake, selfNoiseTake};

/// How the array lies on a turntable. It serves the drawing, and is not stored.
struct OnTurntable {
    std::optional<dsp::Vector> upwards; ///< The array's side that points up.
};

} // namespace ambilab::lab
