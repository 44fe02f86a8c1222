#pragma once

#include "dsp/core/units.hpp"

#include <span>
#include <vector>

namespace ambilab::dsp {

/// x front, y left, z up.
struct Vector {
    double x = 0;
    double y = 0;
    double z = 0;

    constexpr Vector operator+(Vector b) const { return {x + b.x, y + b.y, z + b.z}; }
    constexpr Vector operator-(Vector b) const { return {x - b.x, y - b.y, z - b.z}; }
    constexpr Vector operator*(double factor) const { return {x * factor, y * factor, z * factor}; }
    [[nodiscard]] constexpr double dot(Vector b) const { return x * b.x + y * b.y + z * b.z; }
    [[nodiscard]] constexpr Vector cross(Vector b) const {
        return {y * b.z - z * b.y, z * b.x - x * b.z, x * b.y - y * b.x};
    }
    [[nodiscard]] double length() const { return std::sqrt(dot(*this)); }
    [[nodiscard]] Vector normalised() const { return *this * (1 / length()); }
};

/// Where a source stands as the microphone sees it. Azimuth runs counter-clockwise from the front.
struct Direction {
    Degrees azimuth;
    Degrees elevation;

    [[nodiscard]] Vector unitVector() const;
    [[nodiscard]] Direction opposite() const;
    bool operator==(const Direction&) const = default;
};

inline constexpr Direction front{};
inline constexpr Direction back{Degrees{180}, {}};
inline constexpr Direction left{Degrees{90}, {}};
inline constexpr Direction right{Degrees{-90}, {}};
inline constexpr Direction above{{}, Degrees{90}};
inline constexpr Direction below{{}, Degrees{-90}};

Direction directionOf(Vector vector);
Degrees angleBetween(Direction a, Direction b);

/// A microphone is aimed by turning it about its own vertical axis and then tilting it, until `source` points
/// along the room's +x. This gives a vector of the aimed microphone in the room's axes.
Vector inRoom(Vector onMicrophone, Direction source);

/// Undoes inRoom().
Vector onMicrophone(Vector inRoom, Direction source);

/// Directions with weights that sum to 1, for averaging over them.
struct Quadrature {
    std::vector<Direction> directions;
    std::vector<double> weights;
};

/// Gauss-Legendre rings over the sphere; exact for harmonics up to order 2·rings - 1.
Quadrature sphereQuadrature(std::size_t rings);

/// `count` equal steps around the horizon.
Quadrature horizonQuadrature(std::size_t count);

/// `count` directions that cover the sphere about evenly.
std::vector<Direction> spiralDirections(std::size_t count);

std::vector<Vector> unitVectors(std::span<const Direction> directions);

} // namespace ambilab::dsp
