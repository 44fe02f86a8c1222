#pragma once

#include "dsp/calibration/array_takes.hpp"
#include "dsp/core/units.hpp"
#include "dsp/signal/frequency_grid.hpp"
#include "dsp/signal/signal.hpp"
#include "dsp/spatial/geometry.hpp"
#include "dsp/spatial/microphone.hpp"

#include <cstddef>
#include <optional>
#include <vector>

namespace ambilab::dsp {

/// What is known of a real array in one third octave. Each matrix is capsules × directions, column after
/// column, for plane waves.
struct EstimatedThird {
    OctaveBand band;
    std::vector<std::size_t> bins;       ///< A few, which stand for the band.
    std::vector<Spectrum> idealCapsules; ///< Per bin.
    std::vector<Spectrum> expected;      ///< Per bin: the most likely response.
    /// Ways in which the true response may differ from that. The n-th of every third belong together.
    std::vector<Spectrum> deviations;
    /// The power of what no first-order capsule in its place would do, relative to that of the takes.
    double beyondModel = 0;
};

/// A real array's response from all round, as far as some takes tell it.
struct ArrayEstimate {
    Microphone microphone;
    /// Evenly over the sphere, or round the horizon for a flat ring.
    std::vector<Direction> directions;
    std::vector<EstimatedThird> thirds;
};

/// From aligned takes, for the third octaves of `range`. Capsule c is taken to respond with
///
///     gain_c·(ideal_c(u) + exp(jk·place_c·u)·(Σ bₙ·Pₙ(axis_c·u) + Σ hₙ·Pₙ(u_z) + Σ w_cnm·Yₙₘ(u)))
///
/// to a wave from u. The bₙ are shared, as capsules in like housings are alike, and so every take tells of
/// every capsule. So are the hₙ, for the handle on the vertical axis. The w are each capsule's own: its
/// pattern and aim up to first order, and further scattering above. All are Gaussian, with spreads that are
/// learnt from the takes. The rig's errors are told from the body by frequency: they act from the bass on,
/// and a body only where it is no longer small.
///
/// `residualBeforeAim` is for takes whose directions were estimated from themselves: what they left
/// unexplained in the bass before that. Such takes agree better than they are true.
ArrayEstimate estimateArray(const ArrayTakes& takes, Band range,
                            std::optional<Decibels> residualBeforeAim = {});

} // namespace ambilab::dsp
