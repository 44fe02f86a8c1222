#pragma once

#include "dsp/core/units.hpp"
#include "dsp/signal/signal.hpp"
#include "dsp/spatial/geometry.hpp"

#include <vector>

namespace ambilab::dsp {

/// A stretch of a response in one band, as analytic signals. The filter is a raised cosine over frequency
/// that is 6 dB down at the band's edges: it has no delay, and its sidelobes in time are below -31 dB.
class BandEnvelope {
public:
    /// Of a pressure, or of AmbiX's first order.
    BandEnvelope(const Signal& response, Band band, std::ptrdiff_t first, std::size_t frames);

    /// The energy-time curve. A unit impulse peaks at 1.
    [[nodiscard]] const Samples& power() const { return pressurePower; }
    /// The frames from a pulse's peak to its first null.
    [[nodiscard]] std::size_t resolution() const { return pulseFrames; }
    [[nodiscard]] bool isDirectional() const { return parts.size() > 1; }

    /// The analytic signal of one of the four channels.
    [[nodiscard]] const Spectrum& part(std::size_t channel) const { return parts.at(channel); }

    struct Wave {
        Direction direction; ///< Of the active intensity.
        /// The velocity's energy that one plane wave from there does not explain, against the pressure's.
        double residual = 0;
        /// The intensity against the pressure's energy. One wave gives 1, and two that come in phase give
        /// less.
        double length = 1;
    };
    [[nodiscard]] Wave waveAt(std::size_t frame) const;

private:
    std::vector<Spectrum> parts;
    Samples pressurePower;
    std::size_t pulseFrames;
};

} // namespace ambilab::dsp
