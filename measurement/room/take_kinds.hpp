#pragma once

#include "measurement/session/placement.hpp"

#include <array>

namespace ambilab::lab {

inline constexpr TakeKind roomTake{.spelling = "room", .title = translatable("Room"), .kept = Kept::decay};
// These two are not deconvolved. The job finds the decays in their recordings.
inline constexpr TakeKind roomBangTake{
    .spelling = "bang", .title = translatable("Balloon or clap"), .asStored = true};
inline constexpr TakeKind interruptedNoiseTake{
    .spelling = "interrupted-noise", .title = translatable("Interrupted noise"), .asStored = true};
inline constexpr TakeKind strengthReferenceTake{
    .spelling = "free-field", .title = translatable("Free field"), .kept = Kept::decay};
inline constexpr TakeKind roomCalibratorTake{.spelling = "calibrator",
                                             .title = translatable("Calibrator"),
                                             .receiver = Receiver::calibrator,
                                             .ofOneCapsule = true};
inline constexpr TakeKind roomNoiseTake{
    .spelling = "background", .title = translatable("Background noise"), .receiver = Receiver::arrayAtRest};
/// A position's response, from a file.
inline constexpr TakeKind importedResponseTake{
    .spelling = "response", .title = translatable("Positions"), .asStored = true};
inline constexpr TakeKind importedCalibratorTake{
    .spelling = "calibrator-file", .title = translatable("Levels"), .asStored = true};
/// The free field or the background, from a file. Its step says which.
inline constexpr TakeKind importedLevelTake{
    .spelling = "level", .title = translatable("Levels"), .asStored = true};

inline constexpr std::array roomTakeKinds{
    preampTake,         roomTake,      roomBangTake,         interruptedNoiseTake,   strengthReferenceTake,
    roomCalibratorTake, roomNoiseTake, importedResponseTake, importedCalibratorTake, importedLevelTake};

/// Where in the room a take is made.
struct Seat {
    std::optional<std::size_t> position; ///< As RoomPosition numbers it. A take of levels has none.
    std::size_t place = 0;               ///< Within that position, for a microphone that is moved about it.
};

inline Seat seatOf(const Placement& placement) {
    return placement.own.as<Seat>();
}

} // namespace ambilab::lab
