#pragma once

#include "dsp/core/units.hpp"
#include "dsp/filter/filter_matrix.hpp"
#include "dsp/signal/magnitude_curve.hpp"
#include "dsp/spatial/geometry.hpp"

#include <array>
#include <span>
#include <vector>

namespace ambilab::dsp {

/// A head's impulse responses, one channel per direction.
struct Head {
    std::vector<Direction> directions;
    std::array<Signal, 2> ears; ///< Left, then right.
};

Head resampled(Head head, Hertz rate);

// Each of these gives filters from AmbiX to the left and the right ear.

/// Magnitude least squares: below 1.2 kHz at first order, and 600 Hz higher with each further one, the head's
/// responses are fitted whole. Above that only their magnitudes are, each bin taking its phase from the one
/// below.
FilterMatrix magnitudeLeastSquares(const Head& head, int order);

/// First order on virtual loudspeakers at the measured directions nearest to these, and equalised so that a
/// diffuse field sounds as it does to the head itself.
FilterMatrix virtualLoudspeakers(const Head& head, std::span<const Direction> loudspeakers, int order);

/// Two virtual microphones, `spread` apart around `aim`.
FilterMatrix virtualPair(Direction aim, Degrees spread, double patternCoefficient, int order, Hertz rate);

/// From two channels to two, in minimum phase: the inverse of a headphone's response, which is 0 dB at 1 kHz
/// and boosts by 12 dB at most.
FilterMatrix headphoneEqualiser(const MagnitudeCurve& response, Hertz rate);

} // namespace ambilab::dsp
