#pragma once

#include "dsp/signal/frequency_grid.hpp"
#include "dsp/signal/signal.hpp"

#include <optional>

namespace ambilab::dsp {

/// The channels' responses to one source, and the power of their errors.
struct ChannelSpectra {
    FrequencyGrid grid;
    std::vector<Spectrum> values;
    std::vector<Samples> noise;
    Hertz resolution; ///< Errors at frequencies this far apart are independent.
};

/// From a recording of steady noise, by Welch's method: each channel's part that is coherent with the sum of
/// the first `referenceChannels`. The source's own spectrum stays in, and the phase is that against the sum.
/// Throws InputError if the recording is too short to average.
ChannelSpectra steadySpectra(const Signal& recording, std::size_t referenceChannels);

/// Pink noise in a band, with faded ends and this peak. It is the same on every call.
Signal makePinkNoise(Band band, Seconds duration, double amplitude, Hertz rate);

/// Through a second-order Butterworth high-pass.
Signal highPassed(Signal signal, Hertz corner);

/// In a recording of `count` equal stimuli, `period` frames apart: the time of the first burst by which they
/// differ.
std::optional<Seconds> findDisturbance(const Signal& recording, std::size_t period, std::size_t count);

} // namespace ambilab::dsp
