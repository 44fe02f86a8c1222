#pragma once

#include "dsp/room/treatment.hpp"
#include "dsp/signal/signal.hpp"
#include "dsp/spatial/geometry.hpp"

#include <array>
#include <functional>
#include <vector>

namespace ambilab::dsp {

/// The octaves from 31.5 Hz to 16 kHz.
using OctaveValues = std::array<double, 10>;

Hertz octaveCentre(std::size_t index);

struct SoundRay {
    Seconds time;
    Direction direction;
    OctaveValues energies{}; ///< 1 in every octave is a unit impulse.
    bool inverted = false;
};

/// Builds an AmbiX response from arrivals, as Farina and Ugolotti do: an echogram per octave, each through
/// its filter. The filters have steep flanks, no delay, and sum to 1. Times are rounded to the
/// nearest frame.
class Echogram {
public:
    /// Throws InputError for one that would be too large.
    Echogram(Hertz rate, Seconds duration, int order);

    /// One that comes after the duration is left out.
    void add(const SoundRay& ray);
    /// With 0.1 s more, for the filters' ringing.
    [[nodiscard]] Signal response() const;

private:
    Hertz sampleRate;
    int ambisonicOrder;
    std::size_t frames;
    std::vector<std::vector<float>> amplitudes; ///< Per harmonic: frame after frame, each with all octaves.
};

/// A response whose decay from frame `start` on is changed octave by octave, from one reverberation time to a
/// shorter one. The outermost octaves stand for all beyond them. A decay is never lengthened, which would
/// lift the noise.
Samples withShorterDecay(const Samples& response, Hertz rate, std::size_t start,
                         const PerOctave<Seconds>& before, const PerOctave<Seconds>& after);

/// In metres, from one corner of the floor. The listener looks along x.
struct Shoebox {
    Vector size{9, 7, 3.5};
    Vector source{6.5, 4.5, 1.5};
    Vector listener{3, 3, 1.3};
    OctaveValues absorption{0.2, 0.2, 0.2, 0.2, 0.2, 0.2, 0.2, 0.2, 0.2, 0.2}; ///< Of all six surfaces.
};

/// Eyring's, in the most reverberant octave.
Seconds reverberationTimeOf(const Shoebox& room, MetresPerSecond speed);

/// Calls `visit` for the source and each mirror image that arrives within `duration`. A source at 1 m has
/// unit energy. After the first 50 ms signs are random: equal signs would pile up at low frequencies as the
/// images grow dense. Throws InputError for a room that makes no sense.
void forEachImage(const Shoebox& room, Seconds duration, MetresPerSecond speed,
                  const std::function<void(const SoundRay&)>& visit);

} // namespace ambilab::dsp
