#pragma once

#include "dsp/core/units.hpp"
#include "dsp/room/echo.hpp"
#include "dsp/room/onset.hpp"
#include "dsp/signal/signal.hpp"
#include "dsp/spatial/geometry.hpp"

#include <optional>
#include <vector>

namespace ambilab::dsp {

struct RoomArrival {
    Seconds delay;       ///< After the direct sound.
    Decibels level;      ///< Against the direct sound.
    Direction direction; ///< The front, if the response is a pressure alone.
    /// Other sound arrives with it, so that the direction may be that of neither.
    bool mixed = false;
    Audibility echo = Audibility::unlikely;
};

struct RoomArrivals {
    Band band;              ///< In which they were read.
    std::size_t direct = 0; ///< The direct sound's frame in the response.
    bool directional = false;
    std::vector<RoomArrival> each; ///< The direct sound, then the reflections in their order.
};

inline constexpr Decibels weakestReflection{-35};

/// The peaks of the energy-time curve that stand out of the reverberation, or are one plane wave, or are an
/// echo. The response is one pressure, or AmbiX.
///
/// Without a band, that from 1.5 to 4.5 kHz is used, and a lower one for the direction of each arrival that
/// stands clear there. If the arrivals show that the response is exact far above that, as a simulated
/// one is, it is 3.5 to 10.5 kHz.
RoomArrivals findArrivals(const Signal& response, std::optional<Band> band = {});

/// Levels against the direct sound, from `start` (which is negative) to the response's end.
struct EnergyTimeCurve {
    Seconds start;
    Seconds step;
    std::vector<Decibels> levels; ///< Each is the highest within its step.
};

EnergyTimeCurve energyTimeCurve(const Signal& response, const RoomArrivals& arrivals);

} // namespace ambilab::dsp
