#include "dsp/room/outline.hpp"

#include <algorithm>
#include <array>

namespace ambilab::dsp {

namespace {

/// No room reaches this far from one of its own points.
constexpr Metres beyondAnyRoom{3000};

} // namespace

std::pair<Vector, Vector> Plane::axes() const {
    const Vector first =
        (std::abs(normal.z) > 0.9 ? Vector{0, 1, 0} : Vector{0, 0, 1}).cross(normal).normalised();
    return {first, normal.cross(first)};
}

std::vector<Plane> planesOfBox(Vector low, Vector high) {
    const Vector middle = (low + high) * 0.5;
    std::vector<Plane> planes;
    for (const Vector axis : {Vector{0, 0, 1}, Vector{1, 0, 0}, Vector{0, 1, 0}}) {
        planes.push_back({middle + axis * (low - middle).dot(axis), axis});
        planes.push_back({middle + axis * (high - middle).dot(axis), Vector{} - axis});
    }
    return planes;
}

SquareMetres Polygon::area() const {
    Vector twice;
    for (std::size_t n = 2; n < corners.size(); ++n)
        twice = twice + (corners[n - 1] - corners[0]).cross(corners[n] - corners[0]);
    return SquareMetres{twice.length() / 2};
}

Vector Polygon::centre() const {
    Vector sum;
    for (const Vector corner : corners)
        sum = sum + corner * (1 / real(corners.size()));
    return sum;
}

Polygon Polygon::within(std::span<const Plane> planes) const {
    // A polygon that lies in one of the planes is inside it.
    constexpr double onPlane = 1e-7;
    Polygon kept = *this;
    for (const Plane& plane : planes) {
        Polygon next;
        for (std::size_t n = 0; n < kept.corners.size(); ++n) {
            const Vector from = kept.corners[n];
            const Vector to = kept.corners[(n + 1) % kept.corners.size()];
            const double start = plane.heightOf(from);
            const double end = plane.heightOf(to);
            if (start >= -onPlane)
                next.corners.push_back(from);
            if (std::min(start, end) < -onPlane && std::max(start, end) > onPlane)
                next.corners.push_back(from + (to - from) * (start / (start - end)));
        }
        kept = std::move(next);
    }
    return kept;
}

Polygon faceOf(std::span<const Plane> planes, std::size_t index) {
    return rectangleAround(planes[index], std::array{planes[index].point}, beyondAnyRoom).within(planes);
}

bool isBounded(const Polygon& face) {
    // Two walls that are nearly parallel meet at last, but not within a room.
    constexpr Metres widestRoom{300};
    return std::ranges::all_of(face.corners, [&](Vector corner) {
        return (corner - face.corners.front()).length() < widestRoom.value;
    });
}

std::optional<Exit> exitOf(std::span<const Plane> planes, Vector from, Vector bearing) {
    std::optional<Exit> nearest;
    double least = beyondAnyRoom.value;
    for (std::size_t n = 0; n < planes.size(); ++n)
        if (const double approach = -bearing.dot(planes[n].normal);
            planes[n].heightOf(from) < least * approach && approach > 0) {
            least = planes[n].heightOf(from) / approach;
            nearest = {n, from + bearing * least};
        }
    return nearest;
}

Polygon rectangleAround(const Plane& plane, std::span<const Vector> points, Metres margin) {
    const auto endsAlong = [&](Vector axis) {
        const auto along = [&](Vector point) { return (point - plane.point).dot(axis); };
        const auto [low, high] = std::ranges::minmax(points, {}, along);
        return std::pair(axis * (along(low) - margin.value), axis * (along(high) + margin.value));
    };
    const auto [start, end] = endsAlong(plane.axes().first);
    const auto [foot, top] = endsAlong(plane.axes().second);
    return {{plane.point + start + foot, plane.point + end + foot, plane.point + end + top,
             plane.point + start + top}};
}

} // namespace ambilab::dsp
