#pragma once

#include "dsp/absorption/observation.hpp"
#include "dsp/signal/signal.hpp"

#include <vector>

// One pressure microphone: the free field is subtracted from the take over the sample, which leaves the
// reflection.

namespace ambilab::dsp {

/// The usual Adrienne window lasts 7.9 ms, and this long after the peak that it is placed on.
inline constexpr Seconds usualAdrienneLength = milliseconds(7.2);

/// The Adrienne window at a time after that peak. It rises for 0.5 ms, is flat from 0.2 ms before the peak,
/// and ends `length` after it. The flat part and the fall are as 7 to 3, and both flanks are
/// Blackman-Harris's.
double adrienneWindow(Seconds time, Seconds length = usualAdrienneLength);

/// One channel of an impulse response, and the frame at which its direct sound peaks.
struct PressureResponse {
    Signal signal;
    std::size_t direct = 0;
};

struct SeparatedWaves {
    /// Each under its own Adrienne window, with time zero at the direct sound.
    Spectrum direct;
    Spectrum reflected;
    double gain = 1;     ///< By which the free field was scaled to match the sample's direct sound.
    Decibels residual;   ///< What is left of that direct sound after the subtraction.
    Samples unexplained; ///< The same at each bin, as an amplitude re the direct sound.
};

/// Aligns the free field with the sample's direct sound, in level and to a fraction of a frame, subtracts it,
/// and windows both waves alike. The reflection comes `reflectionDelay` after the direct sound.
SeparatedWaves separateWaves(const PressureResponse& freeField, const PressureResponse& sample,
                             Seconds reflectionDelay, Seconds length, const FrequencyGrid& grid);

/// `noise` is the power per bin that noise adds to the reflected wave.
std::vector<Observation> observeSeparatedWaves(const SeparatedWaves& waves, const Samples& noise,
                                               const FrequencyGrid& grid, const Site& site);

} // namespace ambilab::dsp
