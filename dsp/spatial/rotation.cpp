#include "dsp/spatial/rotation.hpp"

#include "dsp/spatial/harmonics.hpp"

#include <algorithm>

namespace ambilab::dsp {

Rotation Rotation::of(Attitude attitude) {
    const auto about = [](Vector axis, Degrees turn) {
        return ofQuaternion(std::cos(radians(turn) / 2), axis * std::sin(radians(turn) / 2));
    };
    return about({0, 0, 1}, attitude.yaw) * about({0, 1, 0}, attitude.pitch) *
           about({1, 0, 0}, attitude.roll);
}

Rotation Rotation::ofQuaternion(double w, Vector xyz) {
    const double scale = 2 / (w * w + xyz.dot(xyz));
    Rotation columns;
    for (Vector& v : columns.rows)
        v = v + xyz.cross(xyz.cross(v) + v * w) * scale;
    return columns.inverse();
}

Rotation Rotation::operator*(const Rotation& first) const {
    const Rotation columns = first.inverse();
    return {{columns * rows[0], columns * rows[1], columns * rows[2]}};
}

Rotation Rotation::inverse() const {
    const auto& [a, b, c] = rows;
    return {{{{a.x, b.x, c.x}, {a.y, b.y, c.y}, {a.z, b.z, c.z}}}};
}

Attitude Rotation::attitude() const {
    const double level = std::hypot(rows[0].x, rows[1].x);
    const Degrees pitch = fromRadians(std::atan2(-rows[2].x, level));
    // Looking straight up or down, yaw and roll are one and the same turn.
    if (level < 1e-9)
        return {fromRadians(std::atan2(-rows[0].y, rows[1].y)), pitch, {}};
    return {fromRadians(std::atan2(rows[1].x, rows[0].x)), pitch,
            fromRadians(std::atan2(rows[2].y, rows[2].z))};
}

Degrees Rotation::angle() const {
    return fromRadians(std::acos(std::clamp((rows[0].x + rows[1].y + rows[2].z - 1) / 2, -1.0, 1.0)));
}

Rotation bestRotation(std::span<const Vector> from, std::span<const Vector> to) {
    // Each pair pulls like a spring, until the torques cancel.
    Rotation rotation;
    for (int pass = 0; pass < 200; ++pass) {
        Vector torque;
        for (std::size_t n = 0; n < from.size(); ++n)
            torque = torque + (rotation * from[n]).cross(to[n]);
        rotation = Rotation::ofQuaternion(1, torque * (0.5 / real(from.size()))) * rotation;
    }
    return rotation;
}

std::vector<double> harmonicRotation(const Rotation& rotation, int order) {
    const std::size_t count = harmonicCount(order);
    const Quadrature grid = sphereQuadrature(static_cast<std::size_t>(order) + 1);
    std::vector<double> matrix(count * count);
    for (std::size_t d = 0; d < grid.directions.size(); ++d) {
        const std::vector<double> before = harmonics(grid.directions[d], order);
        const std::vector<double> after = harmonics(rotation * grid.directions[d], order);
        for (std::size_t row = 0; row < count; ++row) {
            const int n = orderOf(row);
            for (std::size_t column = harmonicCount(n - 1); column < harmonicCount(n); ++column)
                matrix[row * count + column] += (2 * n + 1) * grid.weights[d] * after[row] * before[column];
        }
    }
    return matrix;
}

} // namespace ambilab::dsp
