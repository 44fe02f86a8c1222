#pragma once

#include "dsp/spatial/geometry.hpp"

#include <string>

namespace ambilab::dsp {

/// A capsule that points away from the array's centre. Its pattern is a + (1 - a)·cos θ, a being
/// `patternCoefficient`.
struct Capsule {
    std::string name;
    Direction direction;
    Metres radius;
    double patternCoefficient = 0.5;

    /// In metres from the centre.
    [[nodiscard]] Vector position() const { return direction.unitVector() * radius.value; }
    bool operator==(const Capsule&) const = default;
};

/// What lies between the capsules. On a rigid sphere they are flush with its surface, and sense pressure.
enum class Baffle { open, rigidSphere };

/// An array of capsules, in the order of its channels.
struct Microphone {
    std::string name;
    std::vector<Capsule> capsules;
    Baffle baffle = Baffle::open;

    [[nodiscard]] std::size_t size() const { return capsules.size(); }
    [[nodiscard]] Metres radius() const; ///< The largest.
    [[nodiscard]] bool isPlanar() const; ///< All capsules lie in the horizontal plane.
    bool operator==(const Microphone&) const = default;
};

inline constexpr std::size_t mostCapsules = 64;
inline constexpr Metres defaultRadius = millimetres(14.7);

/// FLU, FRD, BLD, BRU.
Microphone tetrahedron(Metres radius = defaultRadius, double patternCoefficient = 0.5);

/// `count` capsules in equal steps around the horizon, the first at the front.
Microphone ringArray(std::size_t count, Metres radius, double patternCoefficient);

/// `count` capsules, as far from each other as they can get on a sphere. Four give tetrahedron().
Microphone sphereArray(std::size_t count, Metres radius, double patternCoefficient);

Microphone withRadius(Microphone microphone, Metres radius);

/// Throws InputError for a geometry that makes no sense.
void validate(const Microphone& microphone);

/// For each harmonic up to `order`: can the capsules tell it from all harmonics before it?
std::vector<bool> visibleHarmonics(const Microphone& microphone, int order);

/// c/(πr), above which a tetrahedron's patterns break up (Gerzon).
Hertz limitingFrequency(const Microphone& microphone, MetresPerSecond speed);

/// Nc/(2πr), above which harmonics of order N alias (Middlicott and Wiggins). At first order it is half of
/// limitingFrequency().
Hertz aliasingFrequency(const Microphone& microphone, int order, MetresPerSecond speed);

/// The names of those that are not visibleHarmonics().
std::vector<std::string> silentHarmonics(const Microphone& microphone, int order);

} // namespace ambilab::dsp
