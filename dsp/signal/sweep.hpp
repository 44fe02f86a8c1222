#pragma once

#include "dsp/signal/signal.hpp"

namespace ambilab::dsp {

struct SweepSettings {
    Band band{Hertz{100}, Hertz{21000}};
    Seconds duration{5};
    double amplitude = 0.6;    ///< Of full scale.
    Seconds tail{0.5};         ///< Silence after the sweep, in which the room decays.
    bool followsNoise = false; ///< Whoever measures the noise may choose the duration.

    bool operator==(const SweepSettings&) const = default;
};

/// Throws InputError for a sweep that cannot be made at this rate.
void validate(const SweepSettings& settings, Hertz rate);

/// A logarithmic sweep with faded ends, followed by its tail. One channel.
Signal makeSweep(const SweepSettings& settings, Hertz rate);

/// `signal`, `count` times end to end.
Signal repeated(const Signal& signal, std::size_t count);

/// Averages a recording of `count` stimuli that follow each other every `period` frames.
Signal averageRepeats(const Signal& recording, std::size_t period, std::size_t count);

/// What can be read from any sweep file.
struct SweepOutline {
    Band band;                  ///< Where it has enough energy to measure with.
    std::size_t start = 0;      ///< Its first frame that is not silent.
    std::size_t end = 0;        ///< One past its last such frame.
    Seconds secondHarmonicLead; ///< How long before the response its second harmonic appears, if logarithmic.
};

/// Throws InputError if the sweep is silent.
SweepOutline outlineOf(const Signal& sweep);

} // namespace ambilab::dsp
