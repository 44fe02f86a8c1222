#pragma once

#include "dsp/core/units.hpp"
#include "dsp/spatial/geometry.hpp"

#include <array>
#include <span>
#include <vector>

namespace ambilab::dsp {

/// Right-handed turns about z, then the new y, then the new x. For a head, positive is turning left, nose
/// down, and right ear down.
struct Attitude {
    Degrees yaw;
    Degrees pitch;
    Degrees roll;
};

struct Rotation {
    std::array<Vector, 3> rows{{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};

    static Rotation of(Attitude attitude);
    /// The quaternion need not have unit length, but must not be zero.
    static Rotation ofQuaternion(double w, Vector xyz);

    Vector operator*(Vector v) const { return {rows[0].dot(v), rows[1].dot(v), rows[2].dot(v)}; }
    Direction operator*(Direction direction) const { return directionOf(*this * direction.unitVector()); }
    Rotation operator*(const Rotation& first) const;
    [[nodiscard]] Rotation inverse() const;
    [[nodiscard]] Attitude attitude() const;
    /// About its own axis.
    [[nodiscard]] Degrees angle() const;
};

/// The rotation that takes each of `from` nearest to its partner in `to`, by least squares. It must be well
/// under 180°.
Rotation bestRotation(std::span<const Vector> from, std::span<const Vector> to);

/// The matrix, row after row, that moves every source in an AmbiX signal of this order by the rotation.
std::vector<double> harmonicRotation(const Rotation& rotation, int order);

} // namespace ambilab::dsp
