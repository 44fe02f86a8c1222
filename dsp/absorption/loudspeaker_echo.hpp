#pragma once

#include "dsp/absorption/observation.hpp"
#include "dsp/signal/time_window.hpp"

#include <optional>
#include <span>

// A loudspeaker's box returns the surface's reflection, again and again, every 2·hs/c. That sound comes from
// the source's own place, so it multiplies the take by one factor that all channels have in common. A ratio
// of channels is immune to it.

namespace ambilab::dsp {

/// As findFirstReflection() for a take over a surface, but it passes over the arrivals that come when the
/// loudspeaker's echo would, and from its direction. For probes of more than one channel.
std::optional<Reflection> findEchoOfRoom(const Signal& responses, std::size_t direct, Seconds earliest,
                                         Seconds latest, const SurfaceGeometry& geometry,
                                         MetresPerSecond speed);

/// The loop gain x of that echo at each observation, so that the take is 1/(1 - x) times what it would be
/// without it. `levels` are the take's over those that its `reflections` predict, with gain and delay taken
/// out. The box's own response is fitted as smooth, and as growing with frequency to what `treble` shows.
Spectrum fitLoudspeakerEcho(std::span<const Observation> observations, const Spectrum& levels,
                            const Spectrum& reflections, Metres sourceHeight, Band treble);

} // namespace ambilab::dsp
