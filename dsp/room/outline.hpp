#pragma once

#include "dsp/core/units.hpp"
#include "dsp/spatial/geometry.hpp"

#include <optional>
#include <span>
#include <vector>

namespace ambilab::dsp {

// A convex room as the space between its planes. Places are in metres.

struct Plane {
    Vector point;
    Vector normal; ///< Into the room; of length 1.

    [[nodiscard]] double heightOf(Vector place) const { return (place - point).dot(normal); }
    [[nodiscard]] Vector mirrored(Vector place) const { return place - normal * (2 * heightOf(place)); }
    /// Two directions within it, at right angles. In a wall the first is level.
    [[nodiscard]] std::pair<Vector, Vector> axes() const;
};

/// The six planes of a box between two opposite corners: floor, ceiling, then those across x and across y.
std::vector<Plane> planesOfBox(Vector low, Vector high);

/// Flat and convex.
struct Polygon {
    std::vector<Vector> corners;

    [[nodiscard]] SquareMetres area() const;
    [[nodiscard]] Vector centre() const;
    /// The part of it that lies inside all of these.
    [[nodiscard]] Polygon within(std::span<const Plane> planes) const;
};

/// What the others leave of one of the planes. Where none of them ends it, it reaches for kilometres.
Polygon faceOf(std::span<const Plane> planes, std::size_t index);
bool isBounded(const Polygon& face);

struct Exit {
    std::size_t plane = 0;
    Vector point;
};

/// Where a ray from within leaves the room, if any plane is in its way.
std::optional<Exit> exitOf(std::span<const Plane> planes, Vector from, Vector bearing);

/// The smallest rectangle along a plane's axes that holds these points, with a margin all round.
Polygon rectangleAround(const Plane& plane, std::span<const Vector> points, Metres margin);

} // namespace ambilab::dsp
