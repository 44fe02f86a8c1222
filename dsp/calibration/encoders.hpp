#pragma once

#include "dsp/core/units.hpp"
#include "dsp/filter/spectrum_matrix.hpp"
#include "dsp/signal/frequency_grid.hpp"
#include "dsp/signal/signal.hpp"
#include "dsp/spatial/microphone.hpp"

namespace ambilab::dsp {

// Encoders from theory: AmbiX outputs × capsules. Outputs that the array cannot see are silent.

/// The directions that an array is designed for: the horizon for a flat ring, otherwise the sphere.
Quadrature designDirections(const Microphone& microphone, int order, MetresPerSecond speed);

/// Weighted sums and differences, as if all capsules stood at one point. Orders above 1 stay silent, and so
/// does the first order of omnidirectional capsules.
SpectrumMatrix plainEncoder(const Microphone& microphone, int order, const FrequencyGrid& grid);

/// The published ways to undo the capsules' spacing. No output amplifies their noise by more than
/// `largestBoost`.
class ArrayTheory {
public:
    ArrayTheory() = default;
    /// Throws InputError if the array sees nothing of that order.
    ArrayTheory(const Microphone& array, int order, Decibels largestBoost, MetresPerSecond speed,
                const FrequencyGrid& grid);

    /// The least error over the design directions. For a tetrahedron this is equation 17 of Faller and
    /// Kolundžija.
    [[nodiscard]] const SpectrumMatrix& leastSquares() const { return best; }
    /// A matrix from the geometry, then the inverse of each channel's response to its own harmonic (Batke and
    /// Hake).
    [[nodiscard]] SpectrumMatrix radial() const;
    /// The same up to the limiting frequency; above it each channel is flat in a diffuse field (Gerzon).
    [[nodiscard]] SpectrumMatrix gerzon() const;

    /// Capsules × capsules: the mean product of the ideal capsules' responses over the design directions.
    [[nodiscard]] const SpectrumMatrix& meanProducts() const { return gram; }

    /// The ridge that limits the white noise gain.
    [[nodiscard]] double noisePenalty() const { return ridge; }

private:
    Microphone microphone;
    Hertz limit;
    double ridge = 0;
    Samples idealPower;  ///< Per harmonic; 0 for one that is not visible. Like the two below, a mean over the
                         ///< design directions.
    SpectrumMatrix gram; ///< Capsules × capsules.
    SpectrumMatrix cross; ///< Harmonics × capsules.
    SpectrumMatrix best;
};

} // namespace ambilab::dsp
