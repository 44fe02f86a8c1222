#pragma once

#include "dsp/core/units.hpp"
#include "dsp/signal/signal.hpp"
#include "dsp/signal/sweep.hpp"

#include <optional>
#include <span>
#include <vector>

namespace ambilab::dsp {

// What a recording of a sweep tells about the chain that it went through.

/// The latency of each eighth of the sweep, found apart from the others. They agree unless time itself is out
/// of joint.
std::vector<Seconds> latencyBySlice(const Signal& recordedChannel, const Signal& sweep,
                                    const SweepOutline& outline);

/// The share by which the recording is too long, if the slices' latencies rise or fall steadily by 0.2 % or
/// more.
std::optional<double> speedError(std::span<const Seconds> slices, Seconds sweepDuration);

/// From the earliest slice to the latest, without the first two, whose low frequencies tell time poorly.
Seconds latencySpread(std::span<const Seconds> slices);

/// The second and third harmonics together, relative to the response whose peak is at frame `direct`. They
/// stand before it in the deconvolution of a logarithmic sweep. Noise does not count.
Decibels harmonicDistortion(const Signal& responses, std::size_t direct, const SweepOutline& outline);

} // namespace ambilab::dsp
