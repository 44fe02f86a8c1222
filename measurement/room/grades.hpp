#pragma once

#include "measurement/room/settings.hpp"

#include <span>
#include <string>

namespace ambilab::lab {

/// Whether these are as many positions as ISO 3382-2, table 1, asks for.
bool reachesClass(std::span<const RoomPosition> positions, AccuracyClass grade);

/// "6 pairs, from 2 sources and 2 receivers or more"
std::string classNeeds(AccuracyClass grade);

/// What these positions are enough for, and what the wanted grade, or else the next, needs.
std::string classHint(std::span<const RoomPosition> positions, AccuracyClass wanted);

} // namespace ambilab::lab
