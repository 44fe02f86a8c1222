#include "dsp/absorption/geometry.hpp"

#include "dsp/core/error.hpp"

#include <algorithm>

namespace ambilab::dsp {

void validate(const SurfaceGeometry& geometry, Metres probeRadius) {
    const double source = geometry.sourceHeight.value;
    const double microphone = geometry.microphoneHeight.value;
    if (microphone >= source && source > 0)
        throw InputError(
            "The microphone, at a height of {:g} m, must be below the source, at {:g} m. Both heights are "
            "in metres from the sample's surface.",
            microphone, source);
    requireRange("The source's height", source, 0.05, 20, " m");
    requireRange("The microphone's height", microphone, 0.001, 20, " m");
    requireRange("The source's offset", geometry.offset.value, 0, 20, " m");
    // Even in its flattest position, a tetrahedron reaches 0.58 radii towards the surface.
    if (geometry.microphoneHeight < probeRadius * 0.6)
        throw InputError(
            "At a height of {:g} m, a microphone of {:g} mm radius would reach into the sample. The height "
            "is that of its centre.",
            microphone, probeRadius.value * 1000);
    if (geometry.directPath() < Metres{0.05} + probeRadius)
        throw InputError("The source is only {:.3f} m from the microphone's centre. It must be at least 0.05 "
                         "m from every capsule.",
                         geometry.directPath().value);
    if (geometry.directAngle() > Degrees{75})
        throw InputError(
            "The offset gives an angle of {:.0f}° from the normal. Beyond 75° the direct and the reflected "
            "sound cannot be told apart.",
            geometry.directAngle().value);
    if (geometry.sampleSize) {
        requireRange("The sample's size", geometry.sampleSize->value, 0.05, 1000, " m");
        if (geometry.offset * (microphone / (source + microphone)) >= *geometry.sampleSize / 2)
            throw InputError(
                "The reflected ray would miss a sample of {:g} m. Lower the microphone or the offset.",
                geometry.sampleSize->value);
    }
    if (geometry.nearestSurface)
        requireRange("The distance to the nearest other surface", geometry.nearestSurface->value, 0.1, 1000,
                     " m");
}

void validate(const Rectangle& sample) {
    requireRange("The sample's size", sample.width.value, 0.1, 100, " m");
    requireRange("The sample's length", sample.length.value, 0.1, 100, " m");
    const auto [shorter, longer] = std::minmax(sample.width, sample.length);
    if (longer > shorter * 10)
        throw InputError(
            "A sample of {:g} by {:g} m is a strip. Edges are modelled for sides in a ratio of up "
            "to 10.",
            sample.width.value, sample.length.value);
    if (!(sample.height >= Metres{} && sample.height <= shorter))
        throw InputError(
            "A sample that is {:g} m wide and stands {:g} mm above the floor cannot be modelled as a panel. "
            "Its thickness and air gap are in millimetres, and together must not exceed its shorter side.",
            shorter.value, sample.height.value * 1000);
}

Seconds edgeDelay(const SurfaceGeometry& geometry, Metres distance, MetresPerSecond speed) {
    const double viaEdge = std::hypot(geometry.sourceHeight.value, (geometry.offset - distance).value) +
                           std::hypot(geometry.microphoneHeight.value, distance.value);
    return Seconds{(viaEdge - geometry.directPath().value) / speed.value};
}

std::optional<Seconds> echoDelay(const SurfaceGeometry& geometry, MetresPerSecond speed) {
    if (!geometry.nearestSurface)
        return std::nullopt;
    const double direct = geometry.directPath().value;
    return Seconds{(std::hypot(direct, 2 * geometry.nearestSurface->value) - direct) / speed.value};
}

Hertz lowestFrequencyForSize(const SurfaceGeometry& geometry, MetresPerSecond speed) {
    if (!geometry.sampleSize)
        return {};
    // The edge's wave fades from the result once its detour is some 1.4 wavelengths. The probe is over the
    // middle, and the edge towards the source has the shortest detour.
    const double half = geometry.sampleSize->value / 2;
    const double viaEdge = std::hypot(geometry.sourceHeight.value, geometry.offset.value - half) +
                           std::hypot(geometry.microphoneHeight.value, half);
    return Hertz{1.4 * speed.value / std::max(viaEdge - geometry.reflectedPath().value, 1e-3)};
}

Hertz lowestFrequencyForWindow(Seconds after, const SurfaceGeometry& geometry, MetresPerSecond speed) {
    const Seconds delay = reflectionDelay(geometry, speed);
    // The reflection must have arrived before the window begins to fade.
    return after * (2.0 / 3) < delay ? Hertz{1e5} : Hertz{1.5 / (after - delay).value};
}

Hertz lowestFrequency(const SurfaceGeometry& geometry, MetresPerSecond speed) {
    const std::optional<Seconds> echo = echoDelay(geometry, speed);
    return std::max(lowestFrequencyForSize(geometry, speed),
                    echo ? lowestFrequencyForWindow(*echo, geometry, speed) : Hertz{});
}

Metres suitedMicrophoneHeight(Metres probeRadius, Metres bodyDiameter) {
    constexpr Metres clearance = millimetres(15);
    // At twice its diameter, a solved handle leaves about half the error on thin felt that it does at 30 mm.
    const Metres height = std::max(probeRadius + clearance, bodyDiameter * 2);
    return millimetres(5 * std::ceil(height.value * 1000 / 5 - 1e-9));
}

SurfaceGeometry suggestGeometry(SurfaceGeometry site, Metres probeRadius, MetresPerSecond speed,
                                Metres bodyDiameter) {
    const double slope = site.offset / site.sourceHeight;
    site.microphoneHeight = suitedMicrophoneHeight(probeRadius, bodyDiameter);
    const auto at = [&](int decimetres) {
        site.sourceHeight = Metres{decimetres / 10.0};
        site.offset = site.sourceHeight * slope;
        return site;
    };
    constexpr int lowest = 3;
    const Hertz goal = std::max(Hertz{180}, lowestFrequency(at(lowest), speed) * 1.15);
    int height = 16;
    while (height > lowest && lowestFrequency(at(height), speed) > goal)
        --height;
    return at(height);
}

} // namespace ambilab::dsp
