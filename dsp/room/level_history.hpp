#pragma once

#include "dsp/signal/signal.hpp"

#include <span>

namespace ambilab::dsp {

// A recording's power over time, and what is read from it.

/// The mean power of each whole block of frames.
Samples blockPowers(std::span<const double> samples, std::size_t block);

/// The median of each value and those within `reach` of it. It follows reverberation, and ignores pulses.
Samples runningMedian(std::span<const double> values, std::size_t reach);

/// The value that this share of them lie below; 0 for none.
double quantileOf(std::span<const double> values, double share);

/// The power of the quietest blocks, digital silence aside.
double quietestPower(std::span<const double> powers);

/// The samples up to the last that is not zero.
std::span<const double> withoutSilentEnd(std::span<const double> samples);

struct FittedLine {
    double offset = 0;
    double slope = 0;
};

/// By least squares, over the values' indices.
FittedLine lineThrough(std::span<const double> values);

} // namespace ambilab::dsp
