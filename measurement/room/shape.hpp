#pragma once

#include "dsp/room/outline.hpp"
#include "measurement/room/result.hpp"
#include "measurement/room/settings.hpp"

#include <span>
#include <string>
#include <vector>

namespace ambilab::lab {

struct ShapedSurface {
    RoomSurface surface;
    dsp::Polygon face;                ///< If the room is open, as far as it is drawn.
    std::optional<SquareMetres> area; ///< None unless other surfaces bound it all round.
    dsp::Polygon echoPatch;           ///< From where its echoes reach the listeners. Empty if it throws none.

    [[nodiscard]] bool isFloor() const;
};

/// The room between its surfaces.
struct RoomShape {
    std::vector<ShapedSurface> surfaces;
    std::vector<dsp::Polygon> truth; ///< Of the virtual lab's hall.

    /// None unless the surfaces close it.
    [[nodiscard]] std::optional<CubicMetres> volume() const;
    /// Null if there is none of this name.
    [[nodiscard]] const ShapedSurface* named(const std::string& name) const;
};

/// Of the settings' own surfaces or, if there are none, of those that the positions' reflections show.
RoomShape shapeOf(const RoomSettings& settings, std::span<const RoomResult> positions, MetresPerSecond speed);

/// With the names that they would get if they were found.
std::vector<RoomSurface> surfacesOfBox(dsp::Vector size);

} // namespace ambilab::lab
