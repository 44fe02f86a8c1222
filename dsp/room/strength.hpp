#pragma once

#include "dsp/room/parameters.hpp"

#include <span>

namespace ambilab::dsp {

/// Nearer to a loudspeaker than this, its level does not yet fall by the inverse square law.
inline constexpr Metres nearestFreeField{3};

/// The same source, microphone and gains as in the room, with no room around them.
struct FreeFieldReference {
    Signal response; ///< Its first channel is the pressure.
    Metres distance;
};

/// The strength G of ISO 3382-1 and, for AmbiX, the late lateral level: the energy of the whole response, and
/// that from the sides after 80 ms, each against the reference's at 10 m. The two must have one rate.
void addStrength(std::span<RoomBand> bands, const Signal& response, const FreeFieldReference& reference);

/// The share of a reference's energy from 500 Hz to 4 kHz that comes more than 5 ms after its start.
double reflectedShare(const Signal& reference);

} // namespace ambilab::dsp
