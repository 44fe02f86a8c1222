#pragma once

#include "dsp/spatial/geometry.hpp"

#include <string>

namespace ambilab::dsp {

/// A capsule that points away from the array's centre. Its pattern is a + (1 - a)·cos θ, a being `omniShare`.
struct Capsule {
    std::string name;
    Direction direction;
    Metres radius;
    double omniShare = 0.5;

    /// In metres from the centre.
    [[nodiscard]] Vector position() const { return direction.unitVector() * radius.value; }
    bool operator==(const Capsule&) const = default;
};

/// An array of capsules in free air, in the order of its channels.
struct Microphone {
    std::string name;
    std::vector<Capsule> capsules;

    [[nodiscard]] std::size_t size() const { return capsules.size(); }
    [[nodiscard]] Metres radius() const; ///< The largest.
    [[nodiscard]] bool isPlanar() const; ///< All capsules lie in the horizontal plane.
    bool operator==(const Microphone&) const = default;
};

inline constexpr std::size_t mostCapsules = 64;
inline constexpr Metres defaultRadius = millimetres(14.7);

/// FLU, FRD, BLD, BRU.
Microphone tetrahedron(Metres radius = defaultRadius, double omniShare = 0.5);

Microphone withRadius(Microphone microphone, Metres radius);

/// Throws InputError for a geometry that makes no sense.
void validate(const Microphone& microphone);

/// For each harmonic up to `order`: can the capsules tell it from all harmonics before it?
std::vector<bool> visibleHarmonics(const Microphone& microphone, int order);

/// c/(πr), above which a tetrahedron's patterns break up (Gerzon).
Hertz limitingFrequency(const Microphone& microphone, MetresPerSecond speed);

} // namespace ambilab::dsp
