#pragma once

#include "dsp/signal/signal.hpp"

#include <span>
#include <vector>

namespace ambilab::dsp {

/// Finds each playing of a sweep in a recording of any length, which comes piece by piece. It correlates the
/// two, and keeps only the highest value of each 10 ms.
class SweepSearch {
public:
    /// The sweep without silence at its ends, at the recording's rate.
    SweepSearch(std::span<const double> sweep, Hertz rate);

    void add(std::span<const double> recording);
    /// The frames at which a sweep may begin, in their order. One is negative if the recording began late. A
    /// loud bang can be among them. Nothing may be added afterwards.
    [[nodiscard]] std::vector<std::ptrdiff_t> finish();

private:
    void correlatePending();

    std::size_t block;
    std::size_t length; ///< Of the sweep, in whole blocks' frames.
    std::size_t size;
    Spectrum filter;
    Samples pending;
    Samples peaks;
};

/// The rising sweep of constant amplitude whose inverse filter this is: reversed in time, and levelled.
Samples sweepOfInverseFilter(std::span<const double> inverse);

} // namespace ambilab::dsp
