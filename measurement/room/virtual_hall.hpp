#pragma once

#include "dsp/room/outline.hpp"
#include "measurement/room/settings.hpp"

namespace ambilab::lab {

/// Of the untreated hall, in every octave.
inline constexpr Seconds virtualReverberationTime{0.8};

/// The virtual lab's room, in the axes of the user's places. It measures 9 × 7 × 3.5 m, or more if the places
/// need it. A doorway in its west wall leads into a corridor, whose far end sends the second source's sound
/// back as an echo.
struct VirtualHall {
    dsp::Vector low;
    dsp::Vector high;

    static constexpr Metres corridor{22};

    explicit VirtualHall(const RoomSettings& settings);

    [[nodiscard]] dsp::Vector doorway() const { return low + dsp::Vector{0, 5.5, 1.5}; }
    [[nodiscard]] CubicMetres volume() const {
        return CubicMetres{(high.x - low.x) * (high.y - low.y) * (high.z - low.z)};
    }
    [[nodiscard]] std::vector<dsp::Polygon> faces() const;
};

} // namespace ambilab::lab
