#pragma once

#include "dsp/filter/spectrum_matrix.hpp"
#include "dsp/spatial/microphone.hpp"

#include <array>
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
    /// `source` is a unit vector.
    Arrival(Vector capsulePosition, Vector source, std::optional<Metres> distance);
    Arrival(Vector capsulePosition, Direction source, std::optional<Metres> distance)
        : Arrival(capsulePosition, source.unitVector(), distance) {}

    /// Unit vector from the capsule towards the source.
    [[nodiscard]] Vector from() const { return towardsSource; }
    /// Pressure at wavenumber `k`, where the centre has 1.
    [[nodiscard]] Complex pressure(double k) const { return std::polar(gain, -k * extraPath); }
    /// ρc times particle velocity, over pressure.
    [[nodiscard]] Complex velocityRatio(double k) const { return {1, -curvature / k}; }
    /// The output of a first-order capsule with this pattern coefficient that points along `axis`.
    [[nodiscard]] Complex heardBy(double patternCoefficient, Vector axis, double k) const {
        return pressure(k) *
               (patternCoefficient + (1 - patternCoefficient) * towardsSource.dot(axis) * velocityRatio(k));
    }

private:
    Vector towardsSource;
    double gain = 1;
    double extraPath = 0;
    double curvature = 0;
};

/// Pressure, then ρc times the three components of velocity; or a capsule's sensitivity to each.
using LocalField = std::array<Complex, 4>;

/// An ideal array: its capsules have unit gain on axis, and time zero is at its centre. Sources are unit
/// vectors.
class ArrayModel {
public:
    ArrayModel() = default;
    ArrayModel(const Microphone& microphone, const Propagation& propagation, const FrequencyGrid& grid);

    [[nodiscard]] std::size_t size() const { return places.size(); }
    [[nodiscard]] const FrequencyGrid& grid() const { return frequencies; }

    /// The sound at a capsule. On a rigid sphere the velocity is that of a free wave with the same pressure,
    /// which serves to describe a capsule that is not quite omnidirectional.
    [[nodiscard]] LocalField field(std::size_t capsule, Vector source, std::size_t bin) const;
    /// The same at every bin, several times as fast.
    [[nodiscard]] std::vector<LocalField> fields(std::size_t capsule, Vector source) const;
    [[nodiscard]] const LocalField& sensitivity(std::size_t capsule) const { return sensitivities[capsule]; }
    [[nodiscard]] Complex response(std::size_t capsule, Vector source, std::size_t bin) const;
    /// Capsules × directions.
    [[nodiscard]] SpectrumMatrix response(std::span<const Direction> sources) const;

private:
    Propagation medium;
    FrequencyGrid frequencies;
    std::vector<Vector> places;
    std::vector<LocalField> sensitivities;
    std::vector<Spectrum> sphereSeries; ///< Per bin, for the pressure on a rigid sphere; empty in free air.
};

/// The output of a capsule with this sensitivity.
inline Complex sensed(std::span<const Complex> sensitivity, const LocalField& field) {
    return sensitivity[0] * field[0] + sensitivity[1] * field[1] + sensitivity[2] * field[2] +
           sensitivity[3] * field[3];
}

inline SpectrumMatrix arrayResponse(const Microphone& microphone, std::span<const Direction> sources,
                                    const Propagation& propagation, const FrequencyGrid& grid) {
    return ArrayModel(microphone, propagation, grid).response(sources);
}

/// A perfect Ambisonic microphone: harmonics up to `order` (rows) for each source direction (columns).
SpectrumMatrix idealResponse(int order, std::span<const Direction> sources, const Propagation& propagation,
                             const FrequencyGrid& grid);

} // namespace ambilab::dsp
