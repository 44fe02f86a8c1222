#pragma once

#include "dsp/filter/spectrum_matrix.hpp"
#include "dsp/spatial/microphone.hpp"

#include <optional>

namespace ambilab::dsp {

/// How sound reaches the array.
struct Propagation {
    MetresPerSecond speed = speedOfSound(roomTemperature);
    std::optional<Metres> distance; ///< Of a point source from the centre; none for plane waves.

    /// nearFieldFactor() at one bin; 1 for plane waves.
    [[nodiscard]] Complex nearField(int order, const FrequencyGrid& grid, std::size_t bin) const;
};

/// The path from a source to one capsule, relative to the path to the array's centre.
class Arrival {
public:
    Arrival(Vector capsulePosition, Direction source, std::optional<Metres> distance);

    /// Unit vector from the capsule towards the source.
    [[nodiscard]] Vector from() const { return towardsSource; }
    /// Pressure at wavenumber `k`, where the centre has 1.
    [[nodiscard]] Complex pressure(double k) const { return std::polar(gain, -k * extraPath); }
    /// ρc times particle velocity, over pressure.
    [[nodiscard]] Complex velocityRatio(double k) const { return {1, -curvature / k}; }
    /// The output of a first-order capsule with this omni share that points along `axis`.
    [[nodiscard]] Complex heardBy(double omniShare, Vector axis, double k) const {
        return pressure(k) * (omniShare + (1 - omniShare) * towardsSource.dot(axis) * velocityRatio(k));
    }

private:
    Vector towardsSource;
    double gain = 1;
    double extraPath = 0;
    double curvature = 0;
};

/// Flawless capsules (rows) for each source direction (columns): unit gain on axis, time zero at the centre.
SpectrumMatrix arrayResponse(const Microphone& microphone, std::span<const Direction> sources,
                             const Propagation& propagation, const FrequencyGrid& grid);

/// A perfect Ambisonic microphone: harmonics up to `order` (rows) for each source direction (columns).
SpectrumMatrix idealResponse(int order, std::span<const Direction> sources, const Propagation& propagation,
                             const FrequencyGrid& grid);

} // namespace ambilab::dsp
