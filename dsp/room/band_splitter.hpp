#pragma once

#include "dsp/core/units.hpp"
#include "dsp/signal/frequency_grid.hpp"
#include "dsp/signal/signal.hpp"

#include <span>

namespace ambilab::dsp {

/// A stretch of sound, to be filtered into one band after another by sixth-order Butterworth band-passes.
class BandSplitter {
public:
    BandSplitter(std::span<const double> samples, Hertz rate);

    /// With at least 0.4 s more, for the filter's ringing.
    [[nodiscard]] Samples in(Band edges) const;
    /// The sum of its squares.
    [[nodiscard]] double energyIn(Band edges) const;
    /// The share of that which lies between the band's edges, and has not come through the filter's skirts.
    [[nodiscard]] double shareWithin(Band edges) const;
    /// The cross-correlation of two equally long stretches in a band. Negative lags stand at its end.
    [[nodiscard]] Samples correlationWith(const BandSplitter& other, Band edges) const;

private:
    FrequencyGrid grid;
    Spectrum spectrum;
};

/// What lies between two times after the frame `origin`, as far as there is any.
std::span<const double> stretchOf(const Samples& samples, Hertz rate, std::size_t origin, Seconds from,
                                  Seconds to);

} // namespace ambilab::dsp
