#pragma once

#include "dsp/signal/signal.hpp"
#include "dsp/spatial/geometry.hpp"

#include <optional>
#include <span>

namespace ambilab::test {

/// A room's response whose truth is known: noise that decays exponentially from `start` on, over a floor.
struct DiffuseDecay {
    Seconds time{1};
    Seconds length{2};
    double amplitude = 0.02; ///< The rms at its start.
    double floor = 1e-6;
    std::size_t channels = 1; ///< Four are AmbiX of a diffuse field. Any other number are independent.
    unsigned seed = 1;
    Hertz rate{48000};

    static constexpr Seconds start = milliseconds(20);

    [[nodiscard]] dsp::Signal response() const;
    /// Of the pressure, without the floor.
    [[nodiscard]] double energy() const;
};

/// Adds a pulse `delay` after such a response's start: a plane wave, if the response is AmbiX.
void addPulse(dsp::Signal& response, Seconds delay, double amplitude, dsp::Direction from = dsp::front);

/// A recorder that runs on while a sweep is played once every `period`, first after 0.5 s. Each time the room
/// has another of these reverberation times, in seconds.
dsp::Signal recordingOfSweeps(const dsp::Signal& sweep, std::span<const double> times, Seconds period);

/// With a gain that holds the rms of the last 0.3 s at `target`, but never rises above 1.
dsp::Signal throughAutomaticGain(dsp::Signal recording, double target);

/// The STI of an exponential decay in all octaves, with a ratio of speech to noise that is the same in all.
double stiOfDecay(Seconds time, std::optional<Decibels> speechToNoise = {});

} // namespace ambilab::test
