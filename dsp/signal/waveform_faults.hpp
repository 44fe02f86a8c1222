#pragma once

#include "dsp/signal/signal.hpp"

#include <optional>

namespace ambilab::dsp {

/// The number of samples in flat tops: runs at the channel's own peak that no smooth wave has. This finds
/// clipping at any level, also where a later stage has lowered it.
std::size_t countClippedSamples(std::span<const double> samples);

/// The first frame of a run of at least `length` exact zeros in the midst of sound.
std::optional<std::size_t> findRunOfZeros(std::span<const double> samples, std::size_t length);

struct Click {
    std::size_t frame = 0;
    Decibels level; ///< Relative to the signal around it.
};

/// The strongest break, from frame `first` to `end`, in a signal that is otherwise a few tones, as a recorded
/// sweep is. Missing frames leave one. It is a spike in the error of a linear prediction, of at least -60 dB.
std::optional<Click> findClick(std::span<const double> samples, std::size_t first, std::size_t end);

} // namespace ambilab::dsp
