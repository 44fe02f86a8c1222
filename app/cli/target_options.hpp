#pragma once

#include "command.hpp"
#include "measurement/room/target.hpp"

#include <optional>
#include <vector>

namespace ambilab::cli {

/// The options that change a room's target.
class TargetOptions {
public:
    void addTo(const Command& command);
    /// `target`, with what the options name changed.
    [[nodiscard]] lab::RoomTarget over(lab::RoomTarget target) const;

private:
    std::optional<lab::TargetCurve> curve;
    std::optional<std::size_t> occupants;
    std::optional<lab::Occupant> occupant;
    lab::RoomTarget given;
};

} // namespace ambilab::cli
