#pragma once

#include "dsp/filter/spectrum_matrix.hpp"
#include "dsp/signal/signal.hpp"

namespace ambilab::dsp {

/// The A-weighted powers in a recording of an array at rest.
struct ArrayNoise {
    Samples capsules;
    double w = 0;    ///< Through the encoder.
    Decibels shared; ///< How far the capsules' sum lies above that of independent noises.
};

ArrayNoise arrayNoiseIn(const Signal& capsules, const SpectrumMatrix& encoder);

} // namespace ambilab::dsp
