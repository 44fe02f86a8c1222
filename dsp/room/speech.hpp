#pragma once

#include "dsp/core/units.hpp"
#include "dsp/room/decay.hpp"

#include <array>
#include <optional>
#include <span>

namespace ambilab::dsp {

// The speech transmission index of IEC 60268-16, by the indirect method and with the male weights.

/// From 125 Hz to 8 kHz.
inline constexpr std::size_t speechOctaves = 7;
inline constexpr std::array modulationFrequencies{0.63, 0.8, 1.0, 1.25, 1.6, 2.0,  2.5,
                                                  3.15, 4.0, 5.0, 6.3,  8.0, 10.0, 12.5};

/// What is left of a modulation, at each of those frequencies in hertz.
using Modulation = std::array<double, modulationFrequencies.size()>;
/// Sound pressure levels at the listener's place.
using SpeechSpectrum = std::array<Decibels, speechOctaves>;

/// Schroeder's modulation transfer function of a band's squared response, of which `frames` were measured and
/// the rest is the filter's ringing. The measurement's own noise is left out, and a decay that sinks into it
/// is continued. None if the band has too little decay for that.
std::optional<Modulation> modulationTransfer(std::span<const double> energy, std::size_t frames, Hertz rate,
                                             const std::optional<Decay>& decay);

struct SpeechLevels {
    SpeechSpectrum speech;
    std::optional<SpeechSpectrum> noise;
};

/// A normal voice at 1 m, A-weighted.
inline constexpr Decibels normalVoice{60};

/// Male speech of this A-weighted level, as the standard's edition of 2020 has it.
SpeechSpectrum maleSpeech(Decibels weighted);

/// Without levels, of the room alone. With them, noise, masking and the threshold of hearing count too.
double speechTransmissionIndex(const std::array<Modulation, speechOctaves>& octaves,
                               const std::optional<SpeechLevels>& levels = {});

} // namespace ambilab::dsp
