#include "dsp/spatial/microphone.hpp"

#include "dsp/core/error.hpp"
#include "dsp/core/statistics.hpp"
#include "dsp/spatial/harmonics.hpp"

#include <algorithm>
#include <numeric>
#include <set>

namespace ambilab::dsp {

Metres Microphone::radius() const {
    return capsules.empty() ? Metres{} : std::ranges::max(capsules, {}, &Capsule::radius).radius;
}

bool Microphone::isPlanar() const {
    return std::ranges::all_of(capsules,
                               [](const Capsule& c) { return std::abs(c.direction.elevation.value) < 1; });
}

Microphone tetrahedron(Metres radius, double omniShare) {
    const auto capsule = [&](const char* name, Vector axis) {
        return Capsule{name, directionOf(axis), radius, omniShare};
    };
    return {"Tetrahedron",
            {capsule("FLU", {1, 1, 1}), capsule("FRD", {1, -1, -1}), capsule("BLD", {-1, 1, -1}),
             capsule("BRU", {-1, -1, 1})}};
}

Microphone withRadius(Microphone microphone, Metres radius) {
    for (Capsule& capsule : microphone.capsules)
        capsule.radius = radius;
    return microphone;
}

void validate(const Microphone& microphone) {
    requireRange("The number of capsules", real(microphone.size()), 2, real(mostCapsules));
    std::set<std::string> names;
    for (const Capsule& capsule : microphone.capsules) {
        if (capsule.name.empty() || !names.insert(capsule.name).second)
            throw InputError("Every capsule needs a name of its own; \"{}\" is empty or used twice.",
                             capsule.name);
        const auto its = [&](std::string_view what) {
            return fmt::format("The {} of capsule {}", what, capsule.name);
        };
        requireRange(its("radius"), capsule.radius.value * 1000, 1, 250, " mm");
        requireRange(its("omni share"), capsule.omniShare, 0, 1);
        requireRange(its("azimuth"), capsule.direction.azimuth.value, -360, 360, "°");
        requireRange(its("elevation"), capsule.direction.elevation.value, -90, 90, "°");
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

} // namespace ambilab::dsp
