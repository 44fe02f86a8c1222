#pragma once

#include "dsp/absorption/geometry.hpp"
#include "dsp/absorption/sound_field.hpp"
#include "dsp/signal/steady_noise.hpp"
#include "dsp/spatial/array_response.hpp"

#include <optional>
#include <utility>
#include <vector>

namespace ambilab::dsp {

// Every probe and method comes down to one complex ratio per frequency that is free of the loudspeaker, the
// latency and the probe's own responses, together with how that ratio depends on the reflected sound.

/// A signal that is `direct` with no surface, plus `reflected.sense()` of the reflected field at its height.
struct Sensor {
    Complex direct;
    Field reflected;
    Metres aboveCentre;
};

struct Observation {
    Hertz frequency;
    double k = 0;
    Complex ratio;
    double variance = 0; ///< Of the ratio, from noise.
    Sensor numerator;
    Sensor denominator;
    /// What the denominator measured, times a gain and a delay that are the same at all frequencies.
    Complex level;
    /// What the free-field takes leave unexplained of this one beyond noise, as an amplitude re the direct
    /// sound. 0 if the probe cannot tell.
    double unexplained = 0;

    /// The numerator and the denominator that a reflected field would give. `reflectedAt(depth)` is that
    /// field for a receiver whose height and the source's add up to `depth`.
    template <class Reflected>
    [[nodiscard]] std::pair<Complex, Complex> bothSignals(const SurfaceGeometry& geometry,
                                                          Reflected reflectedAt) const {
        const Metres depth = geometry.sourceHeight + geometry.microphoneHeight;
        const Field upper = reflectedAt(depth + numerator.aboveCentre);
        const Field lower = denominator.aboveCentre == numerator.aboveCentre
                                ? upper
                                : reflectedAt(depth + denominator.aboveCentre);
        return {numerator.direct + numerator.reflected.sense(upper),
                denominator.direct + denominator.reflected.sense(lower)};
    }

    /// Their ratio.
    template <class Reflected>
    [[nodiscard]] Complex predict(const SurfaceGeometry& geometry, Reflected reflectedAt) const {
        const auto [top, bottom] = bothSignals(geometry, reflectedAt);
        return top / bottom;
    }
};

/// Where and at which frequencies to observe.
struct Site {
    SurfaceGeometry geometry;
    MetresPerSecond speed;
    std::vector<std::size_t> bins;
    /// The rig's heights when the free field was measured, if they were other than over this sample.
    std::optional<SurfaceGeometry> rig;

    [[nodiscard]] const SurfaceGeometry& inFreeField() const { return rig ? *rig : geometry; }
};

/// For channels that are pressure and velocity along the normal.
std::vector<Observation> observePressureVelocity(const ChannelSpectra& freeField,
                                                 const ChannelSpectra& sample, const Site& site);

/// For two pressure microphones on the normal. The first is `spacing` above the second, or below it if that
/// is negative; the geometry's height is that of their middle.
std::vector<Observation> observePressurePair(const ChannelSpectra& freeField, const ChannelSpectra& sample,
                                             Metres spacing, const Site& site);

/// That spacing, from the delay between the two in the free field.
Metres estimateSpacing(const ChannelSpectra& freeField, const Site& site);

/// The surface's directions as the array sees them, as unit vectors.
struct Mounting {
    Vector up{-1, 0, 0};
    Vector along{0, 1, 0};

    /// Towards the source, and towards its mirror image.
    [[nodiscard]] Vector direct(const SurfaceGeometry& geometry) const;
    [[nodiscard]] Vector mirror(const SurfaceGeometry& geometry) const;
};

/// A point on the array, such as a capsule, in the terms of the reflected field.
class PointNearSurface {
public:
    PointNearSurface(const SurfaceGeometry& geometry, const Mounting& mounting, Vector position);

    /// What a capsule there makes of a field, where the direct sound has a pressure of 1 at the array's
    /// centre.
    [[nodiscard]] Complex heardBy(double patternCoefficient, Vector axis, const Field& field, double k) const;

    Metres offset;
    Metres depth;

private:
    Mounting local;
    Metres directPath;
};

/// A take with a known field, which shows how the array hears the reflected wave.
enum class SecondTake { turned, overHardPlate };

/// Gives the second take the free field's time base, as far as the geometry can tell it. With `perBin`, for
/// takes of noise that have no time base, it gets the geometry's phase at every frequency.
void alignSecondTake(const ChannelSpectra& freeField, ChannelSpectra& second, SecondTake kind,
                     const Microphone& microphone, const Mounting& mounting, const Site& site, bool perBin);

struct ArrayObservations {
    std::vector<Observation> observations;
    Decibels residual; ///< What the two takes cannot explain of the sample's, from 500 Hz to 4 kHz.
};

/// Fits the sample's take, by least squares over the capsules, as a sum of the free field's and an aligned
/// second take. The capsules' differences are in all three takes, and so cancel.
ArrayObservations observeWithSecondTake(const ChannelSpectra& freeField, const ChannelSpectra& second,
                                        SecondTake kind, const ChannelSpectra& sample,
                                        const Microphone& microphone, const Mounting& mounting,
                                        const Site& site);

/// Pressure and the velocity along `up`, from capsules through an AmbiX encoder on the same grid.
ChannelSpectra pressureAndVelocity(const ChannelSpectra& capsules, const SpectrumMatrix& encoder, Vector up);

} // namespace ambilab::dsp
