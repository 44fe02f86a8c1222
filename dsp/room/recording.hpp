#pragma once

#include "dsp/signal/signal.hpp"

#include <optional>
#include <span>
#include <vector>

namespace ambilab::dsp {

// What a recording of a room holds. This is found before any parameter is computed.

enum class Excitation {
    none,    ///< Steady noise, speech, music: nothing that a decay can be read from.
    sweep,   ///< One that has not been deconvolved.
    impulse, ///< An impulse response, or a bang.
    interruptedNoise
};

/// One decay, in frames.
struct RoomEvent {
    std::size_t first = 0;     ///< Before an impulse's onset; for noise, where it is steady.
    std::size_t switchOff = 0; ///< Of noise: just before its level begins to fall.
    std::size_t end = 0;       ///< Before the next sound.
};

struct RecordingContents {
    Excitation excitation = Excitation::none;
    std::vector<RoomEvent> events; ///< All of that kind, and within 15 dB of the loudest.
    std::size_t otherSounds = 0;   ///< Those among or after them that are weaker, or of another kind.
};

/// A sound that follows another within `latestReflection` is its echo, unless it is one of a train of bangs.
/// A bang that is `clipped` does not count as the loudest if there are others.
RecordingContents examineRecording(std::span<const double> pressure, Hertz rate,
                                   std::span<const Seconds> clipped = {});

/// Whether the one channel of a response is a bare pulse while the other reverberates, as a loopback is.
bool isLoopbackBeside(std::span<const double> channel, std::span<const double> other, Hertz rate);

/// Takes a constant offset out, if there is one that stands out of the noise. Returns it, or 0.
double removeOffset(Samples& channel, Hertz rate);

/// How many frames at the end of a response belong before its first, as after a circular deconvolution.
std::size_t wrappedFrames(std::span<const double> pressure, Hertz rate);

/// The reverberation time, roughly, of a response that ends too early for T30 and is still falling then.
std::optional<Seconds> timeOfCutDecay(std::span<const double> pressure, Hertz rate);

/// 1 if the pitch rises throughout, -1 if it falls, and else 0.
int sweepDirection(std::span<const double> samples);

/// The end of each stretch of 10 ms in which a channel is clipped. None if only a few samples are.
/// Lossy coding rounds off flat tops, so there all that comes near full scale counts.
std::vector<Seconds> clippedTimes(const Signal& recording, bool isLossy = false);

} // namespace ambilab::dsp
