#pragma once

#include "dsp/room/surfaces.hpp"
#include "dsp/signal/signal.hpp"

#include <array>
#include <vector>

namespace ambilab::dsp {

/// What one receiver hears of one source, by the length of its way and in the room's axes. It tells whether a
/// mirror image is heard even where it blends with others, so that no list of arrivals has it.
class EarlyField {
public:
    /// The response is AmbiX, and the arrivals and paths are its own.
    EarlyField(const Signal& response, const RoomArrivals& arrivals, const RoomPaths& paths, Vector ofSource,
               Vector ofReceiver);

    struct Heard {
        /// From 0 to 1, which is a wave as strong as a hard wall's, that comes alone and just on time.
        double evidence = 0;
        double purity =
            0; ///< The share of the field there that is this wave; 0 if another was taken out of it.
        Metres length;
    };
    [[nodiscard]] Heard listenFor(Vector image) const;
    /// Of the intensity after so long a way.
    [[nodiscard]] Vector bearingAt(Metres length) const;
    /// Takes an image's wave out, so that what it was blended with stands clear.
    void remove(Vector image);

    Vector source;
    Vector receiver;

private:
    /// The pressure, and √3 times the velocity along x, y and z, all halved. So the source at 1 m has a
    /// length of 1.
    using Waves = std::array<Complex, 4>;

    /// The same of a plane wave. The product with it is a hypercardioid's signal.
    using Pattern = std::array<double, 4>;

    /// What is new in a direction's pattern at one frame, beside those that were taken out there.
    [[nodiscard]] Pattern patternAt(std::size_t frame, Vector bearing) const;

    Metres step;
    Metres direct;
    std::vector<Waves> waves;                  ///< From the direct sound on.
    std::vector<std::vector<Pattern>> removed; ///< At each frame; orthonormal.
};

} // namespace ambilab::dsp
