#include "dsp/spatial/microphone.hpp"

#include "dsp/core/error.hpp"
#include "dsp/core/statistics.hpp"
#include "dsp/spatial/harmonics.hpp"

#include <algorithm>
#include <fmt/format.h>
#include <numeric>
#include <set>
#include <string_view>

namespace ambilab::dsp {

Metres Microphone::radius() const {
    return capsules.empty() ? Metres{} : std::ranges::max(capsules, {}, &Capsule::radius).radius;
}

bool Microphone::isPlanar() const {
    return std::ranges::all_of(capsules,
                               [](const Capsule& c) { return std::abs(c.direction.elevation.value) < 1; });
}

Microphone tetrahedron(Metres radius, double patternCoefficient) {
    const auto capsule = [&](const char* name, Vector axis) {
        return Capsule{name, directionOf(axis), radius, patternCoefficient};
    };
    return {"Tetrahedron",
            {capsule("FLU", {1, 1, 1}), capsule("FRD", {1, -1, -1}), capsule("BLD", {-1, 1, -1}),
             capsule("BRU", {-1, -1, 1})}};
}

Microphone ringArray(std::size_t count, Metres radius, double patternCoefficient) {
    Microphone ring{tr("Ring of {}", count), {}};
    for (const Direction& direction : horizonQuadrature(count).directions)
        ring.capsules.push_back({std::to_string(ring.size() + 1),
                                 {Degrees{std::remainder(direction.azimuth.value, 360)}, {}},
                                 radius,
                                 patternCoefficient});
    return ring;
}

Microphone sphereArray(std::size_t count, Metres radius, double patternCoefficient) {
    if (count == 4)
        return tetrahedron(radius, patternCoefficient);
    // From a spiral, the points move as charges that repel each other.
    std::vector<Vector> points;
    for (const Direction& direction : spiralDirections(count))
        points.push_back(direction.unitVector());
    for (int pass = 0; pass < 400; ++pass)
        for (Vector& point : points) {
            Vector force;
            for (const Vector& other : points)
                if (const double distance = (point - other).length(); distance > 0)
                    force = force + (point - other) * (1 / (distance * distance * distance));
            point = (point + force * (2 / std::pow(real(count), 1.5))).normalised();
        }
    Microphone sphere{tr("Sphere of {}", count), {}};
    for (const Vector& point : points)
        sphere.capsules.push_back(
            {std::to_string(sphere.size() + 1), directionOf(point), radius, patternCoefficient});
    return sphere;
}

Microphone withRadius(Microphone microphone, Metres radius) {
    for (Capsule& capsule : microphone.capsules)
        capsule.radius = radius;
    return microphone;
}

void validate(const Microphone& microphone) {
    requireRange("The number of capsules", real(microphone.size()), 1, real(mostCapsules));
    std::set<std::string> names;
    for (const Capsule& capsule : microphone.capsules) {
        if (capsule.name.empty() || !names.insert(capsule.name).second)
            throw InputError("Every capsule needs a name of its own; \"{}\" is empty or used twice.",
                             capsule.name);
        const auto its = [&](std::string_view what) {
            return tr("The {} of capsule {}", what, capsule.name);
        };
        requireRange(its(tr("radius")), capsule.radius.value * 1000, 1, 250, " mm");
        requireRange(its(tr("pattern coefficient")), capsule.patternCoefficient, 0, 1);
        requireRange(its(tr("azimuth")), capsule.direction.azimuth.value, -360, 360, "°");
        requireRange(its(tr("elevation")), capsule.direction.elevation.value, -90, 90, "°");
        if (microphone.baffle == Baffle::rigidSphere &&
            (capsule.patternCoefficient != 1 || capsule.radius != microphone.radius()))
            throw InputError("On a rigid sphere all capsules have the sphere's radius, and a pattern "
                             "coefficient of 1: air cannot move through its surface. Capsule {} differs.",
                             capsule.name);
    }
}

std::vector<bool> visibleHarmonics(const Microphone& microphone, int order) {
    std::vector<std::vector<double>> sampled(harmonicCount(order));
    for (const Capsule& capsule : microphone.capsules) {
        const std::vector<double> values = harmonics(capsule.direction, order);
        for (std::size_t h = 0; h < values.size(); ++h)
            sampled[h].push_back(values[h] * std::sqrt(2 * orderOf(h) + 1));
    }
    // Gram-Schmidt. On an even sampling each harmonic keeps a mean square of 1; a hundredth of that is
    // unusable.
    std::vector<bool> visible(sampled.size());
    for (std::size_t h = 0; h < sampled.size(); ++h) {
        std::vector<double>& rest = sampled[h];
        for (std::size_t seen = 0; seen < h; ++seen) {
            if (!visible[seen])
                continue;
            const double share = std::transform_reduce(rest.begin(), rest.end(), sampled[seen].begin(), 0.0) /
                                 (meanSquare(sampled[seen]) * real(rest.size()));
            for (std::size_t c = 0; c < rest.size(); ++c)
                rest[c] -= share * sampled[seen][c];
        }
        visible[h] = meanSquare(rest) > 0.01;
    }
    return visible;
}

Hertz limitingFrequency(const Microphone& microphone, MetresPerSecond speed) {
    return Hertz{speed.value / (pi * microphone.radius().value)};
}

Hertz aliasingFrequency(const Microphone& microphone, int order, MetresPerSecond speed) {
    return limitingFrequency(microphone, speed) * (order / 2.0);
}

std::vector<std::string> silentHarmonics(const Microphone& microphone, int order) {
    const std::vector<bool> visible = visibleHarmonics(microphone, order);
    std::vector<std::string> names;
    for (std::size_t h = 0; h < visible.size(); ++h)
        if (!visible[h])
            names.push_back(harmonicName(h));
    return names;
}

} // namespace ambilab::dsp
