#include "dsp/spatial/geometry.hpp"

#include "dsp/core/gauss_rules.hpp"

#include <algorithm>

namespace ambilab::dsp {
namespace {

Vector aboutZ(Vector v, Degrees angle) {
    const double c = std::cos(radians(angle));
    const double s = std::sin(radians(angle));
    return {c * v.x - s * v.y, s * v.x + c * v.y, v.z};
}

Vector aboutY(Vector v, Degrees angle) {
    const double c = std::cos(radians(angle));
    const double s = std::sin(radians(angle));
    return {c * v.x + s * v.z, v.y, c * v.z - s * v.x};
}

} // namespace

Vector Direction::unitVector() const {
    return onMicrophone({1, 0, 0}, *this);
}

Direction Direction::opposite() const {
    return directionOf(unitVector() * -1);
}

Direction directionOf(Vector vector) {
    return {fromRadians(std::atan2(vector.y, vector.x)),
            fromRadians(std::atan2(vector.z, std::hypot(vector.x, vector.y)))};
}

Degrees angleBetween(Direction a, Direction b) {
    const Vector u = a.unitVector();
    const Vector v = b.unitVector();
    return fromRadians(std::atan2(u.cross(v).length(), u.dot(v)));
}

Vector inRoom(Vector onMicrophone, Direction source) {
    return aboutY(aboutZ(onMicrophone, -source.azimuth), source.elevation);
}

Vector onMicrophone(Vector inRoom, Direction source) {
    return aboutZ(aboutY(inRoom, -source.elevation), source.azimuth);
}

Quadrature sphereQuadrature(std::size_t rings) {
    Quadrature grid;
    const Quadrature circle = horizonQuadrature(2 * rings);
    for (const auto& [height, weight] : gaussLegendre(rings))
        for (const Direction& step : circle.directions) {
            grid.directions.push_back({step.azimuth, fromRadians(std::asin(height))});
            grid.weights.push_back(weight / real(4 * rings));
        }
    return grid;
}

Quadrature horizonQuadrature(std::size_t count) {
    Quadrature grid{{}, std::vector(count, 1 / real(count))};
    for (std::size_t n = 0; n < count; ++n)
        grid.directions.push_back({Degrees{360 * real(n) / real(count)}, {}});
    return grid;
}

std::vector<Direction> spiralDirections(std::size_t count) {
    constexpr double goldenAngle = 137.50776405;
    std::vector<Direction> directions;
    for (std::size_t n = 0; n < count; ++n)
        directions.push_back({Degrees{std::remainder(goldenAngle * real(n), 360)},
                              fromRadians(std::asin(1 - (2 * real(n) + 1) / real(count)))});
    return directions;
}

std::vector<Vector> unitVectors(std::span<const Direction> directions) {
    std::vector<Vector> vectors(directions.size());
    std::ranges::transform(directions, vectors.begin(), &Direction::unitVector);
    return vectors;
}

} // namespace ambilab::dsp
