#pragma once

#include "dsp/calibration/array_takes.hpp"
#include "dsp/calibration/encoders.hpp"
#include "dsp/core/units.hpp"
#include "dsp/filter/spectrum_matrix.hpp"
#include "dsp/signal/signal.hpp"
#include "dsp/spatial/geometry.hpp"
#include "dsp/spatial/microphone.hpp"

#include <span>

namespace ambilab::dsp {

/// The encoder E, outputs × capsules, that brings aligned takes M nearest to the ideal patterns Y. It
/// minimises
///
///     ‖E·M - Y‖²/takes + λ‖E‖² + μ·(E - E₀)(G + λ)(E - E₀)ᴴ
///
/// where λ limits the white noise gain as in `theory`, G is the ideal array's mean over all directions, and
/// E₀ is `fallback`. μ is small, so E₀ settles only what the takes leave open. An output that the takes'
/// directions cannot tell from the others, such as Z on a ring, keeps E₀'s gain where they are blind: fitted
/// freely, it would fall silent to be rid of its aliasing.
SpectrumMatrix directEncoder(const ArrayTakes& takes, const ArrayTheory& theory,
                             const SpectrumMatrix& fallback);

/// The colour, as a power per bin, that an encoder gives these takes in W and the first order together.
Samples colourAtTakes(const SpectrumMatrix& encoder, const ArrayTakes& takes);

/// A take speaks for the directions within this angle of it: about the spacing of 36 even takes.
inline constexpr Degrees reachOfTake{25};

/// The directions for which some takes speak.
struct Coverage {
    double share = 0; ///< Of the sphere or, for a flat ring, of the horizon.
    Degrees lowest;   ///< The elevations of the takes.
    Degrees highest;
};

Coverage coverageOf(const Microphone& microphone, std::span<const Direction> directions);

} // namespace ambilab::dsp
