#pragma once

#include "dsp/core/units.hpp"
#include "dsp/spatial/geometry.hpp"
#include "measurement/core/names.hpp"

#include <array>
#include <optional>
#include <string>
#include <vector>

namespace ambilab::lab {

enum class Plane { ownAxis, horizontal, median, frontal, diagonal };

constexpr auto namesOf(Plane) {
    using enum Plane;
    return std::to_array<Name<Plane>>({{ownAxis, "own", translatable("Through its own axis")},
                                       {horizontal, "horizontal", translatable("Horizontal (z = 0)")},
                                       {median, "median", translatable("Median (y = 0)")},
                                       {frontal, "frontal", translatable("Frontal (x = 0)")},
                                       {diagonal, "diagonal", translatable("Diagonal (y = z)")}});
}

/// A plane through the microphone. Its angles run from `top` towards `left`, as a polar chart draws them.
struct Cut {
    dsp::Vector top;
    dsp::Vector left;
    std::vector<std::string> compass; ///< What lies at 0°, 90°, 180° and 270°.

    [[nodiscard]] dsp::Vector normal() const { return top.cross(left); }
    [[nodiscard]] dsp::Direction at(Degrees angle) const;
    /// The angle of a direction that lies within 3° of the plane.
    [[nodiscard]] std::optional<Degrees> angleOf(dsp::Direction direction) const;
};

/// `harmonic` matters only for Plane::ownAxis.
Cut cutFor(Plane plane, std::size_t harmonic = 0);

} // namespace ambilab::lab
