#pragma once

#include "dsp/core/units.hpp"
#include "dsp/signal/signal.hpp"

#include <optional>
#include <span>

namespace ambilab::dsp {

/// Schroeder's backward integral of one band's energy, free of noise.
struct Decay {
    Hertz rate;
    /// From each frame on, until the decay meets the noise or the response ends. The energy after that is
    /// included, as the late decay would have it.
    Samples remaining;
    Seconds lateTimeConstant; ///< Of the energy.
    double noise = 0;         ///< The energy per frame that was subtracted.

    /// How far the integral falls.
    [[nodiscard]] Decibels range() const;
    /// Whether the curve goes on for 10 dB below this level, as ISO 3382 asks.
    [[nodiscard]] bool reaches(Decibels level) const { return range() >= Decibels{10} - level; }
    /// The time that a straight line through the curve between two levels takes for 60 dB. None unless the
    /// curve reaches the second, or if it falls in steps that no line describes.
    [[nodiscard]] std::optional<Seconds> reverberationTime(Decibels from, Decibels to) const;
    /// The energy's centre of gravity.
    [[nodiscard]] Seconds centreTime() const;
};

/// `energy` is a band's squared response from its start. It is fitted by an exponential plus constant noise,
/// and the noise is subtracted. None if it does not decay. The decay lasts at least until the frame `echo`.
std::optional<Decay> integrateDecay(std::span<const double> energy, Hertz rate, Hertz bandwidth,
                                    std::optional<std::size_t> echo = {});

/// The same curve from interrupted noise, where it is the level itself. `energy` begins as the noise stops,
/// and `steady` is its mean before that.
std::optional<Decay> decayOfNoise(std::span<const double> energy, double steady, Hertz rate, Hertz bandwidth);

} // namespace ambilab::dsp
