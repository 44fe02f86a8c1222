#pragma once

#include "measurement/devices/device_info.hpp"

namespace ambilab::lab {

// PipeWire serves JACK's clients through a library that stands in for JACK's own. The loader chooses between
// the two when a program starts.

/// For the start of ambilab-audio. If no JACK server runs and PipeWire's library is installed, this starts
/// the program anew with that library, as pw-jack would, and does not return.
void preferRunningJack(char** arguments);

bool isPipeWiresJack();

/// If the request names a buffer, PipeWire runs at its rate and buffer for as long as the next client is
/// open.
void configurePipeWiresJack(const DeviceRequest& request);

} // namespace ambilab::lab
