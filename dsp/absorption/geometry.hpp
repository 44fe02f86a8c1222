#pragma once

#include "dsp/core/units.hpp"

#include <optional>

namespace ambilab::dsp {

/// A sample in a hard floor or on it, with the probe over its middle. Its sides are hard.
struct Rectangle {
    Metres width; ///< Along the source's offset.
    Metres length;
    Metres height; ///< Of its top above the floor; 0 if it is flush.

    bool operator==(const Rectangle&) const = default;
};

/// A loudspeaker and a probe over a flat sample. Heights are measured from the sample's surface.
struct SurfaceGeometry {
    Metres sourceHeight{1};
    Metres microphoneHeight{0.03};
    Metres offset;                        ///< Of the loudspeaker to one side; 0 for normal incidence.
    std::optional<Metres> sampleSize;     ///< Its shorter side; none if it counts as infinite.
    std::optional<Metres> nearestSurface; ///< The distance to the nearest other surface.

    [[nodiscard]] Metres directPath() const {
        return Metres{std::hypot(offset.value, (sourceHeight - microphoneHeight).value)};
    }
    [[nodiscard]] Metres reflectedPath() const {
        return Metres{std::hypot(offset.value, (sourceHeight + microphoneHeight).value)};
    }
    /// From the normal: that of the direct sound at the probe, and that of the reflected ray.
    [[nodiscard]] Degrees directAngle() const { return fromRadians(std::asin(offset / directPath())); }
    [[nodiscard]] Degrees incidence() const { return fromRadians(std::asin(offset / reflectedPath())); }
    [[nodiscard]] bool isOblique() const { return offset > Metres{}; }
    bool operator==(const SurfaceGeometry&) const = default;
};

/// Throws InputError, with the reason, for a geometry that cannot be set up with a probe of this radius.
void validate(const SurfaceGeometry& geometry, Metres probeRadius);

/// The microphone's height that suits a probe with a body of this diameter, in steps of 5 mm. The hard plate
/// takes a body's scattering out better from further away.
Metres suitedMicrophoneHeight(Metres probeRadius, Metres bodyDiameter);

/// Throws InputError, with the reason, for a sample whose edges cannot be modelled.
void validate(const Rectangle& sample);

/// How long after the direct sound the wave from an edge arrives that lies this far from the probe's foot.
Seconds edgeDelay(const SurfaceGeometry& geometry, Metres distance, MetresPerSecond speed);

/// How long after the direct sound the nearest other surface's echo can arrive.
std::optional<Seconds> echoDelay(const SurfaceGeometry& geometry, MetresPerSecond speed);

/// Below this, sound from the sample's edges spoils the result unless they are modelled. Zero for an infinite
/// sample.
Hertz lowestFrequencyForSize(const SurfaceGeometry& geometry, MetresPerSecond speed);

/// How long after the direct sound the sample's reflection arrives.
inline Seconds reflectionDelay(const SurfaceGeometry& geometry, MetresPerSecond speed) {
    return Seconds{(geometry.reflectedPath() - geometry.directPath()).value / speed.value};
}

/// Below this, a window that ends so long after the direct sound holds too few periods of the reflection.
Hertz lowestFrequencyForWindow(Seconds after, const SurfaceGeometry& geometry, MetresPerSecond speed);

/// The higher of the limits that the sample's size and the nearest surface set.
Hertz lowestFrequency(const SurfaceGeometry& geometry, MetresPerSecond speed);

/// Heights for this sample and room. A high source forgives errors in the heights, and a low one reaches
/// lower frequencies on a small sample or near a wall: this is the highest that gives up next to none of that
/// range.
SurfaceGeometry suggestGeometry(SurfaceGeometry site, Metres probeRadius, MetresPerSecond speed,
                                Metres bodyDiameter = {});

} // namespace ambilab::dsp
