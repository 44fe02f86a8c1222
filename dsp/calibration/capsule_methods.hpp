#pragma once

#include "dsp/calibration/array_takes.hpp"
#include "dsp/filter/inversion.hpp"

#include <optional>
#include <span>

namespace ambilab::dsp {

// The capsule calibrations of Middlicott and Wiggins. Each gives one filter per capsule, as capsules × 1, to
// stand before an encoder from theory. They take aligned takes, and `colour`: the mean capsule's power
// response with the loudspeaker taken out. Each throws InputError if a take that it needs is missing.

/// Capsules × 1: each capsule's response on its own axis, relative to an ideal one.
SpectrumMatrix capsulesOnAxis(const ArrayTakes& takes);

/// Attenuates every capsule to the weakest, by the mean of its magnitudes in the third octaves of `range`.
SpectrumMatrix matchGains(const ArrayTakes& takes, std::span<const double> colour, Band range);

/// Gives every capsule the on-axis response of capsule `model`, or with none, a flat one.
SpectrumMatrix matchOnAxis(const ArrayTakes& takes, std::span<const double> colour,
                           std::optional<std::size_t> model, const Regularisation& regularisation);

/// Makes every capsule's rms response over all takes that of an ideal one.
SpectrumMatrix matchDiffuseField(const ArrayTakes& takes, std::span<const double> colour,
                                 const Regularisation& regularisation);

SpectrumMatrix afterCapsuleFilters(SpectrumMatrix encoder, const SpectrumMatrix& capsuleFilters);

} // namespace ambilab::dsp
