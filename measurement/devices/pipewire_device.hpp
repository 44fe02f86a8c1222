#pragma once

#include "measurement/devices/audio_device.hpp"

#include <memory>

namespace ambilab::lab {

/// Makes a device that is reached through PipeWire's JACK as good as the card itself, and changes nothing on
/// the desktop. PipeWire's samples are floats, so its volumes are undone exactly by scaling what is played
/// and recorded. A take is refused while a channel is muted or resampled or another program plays, and ended
/// if that begins or a volume moves.
std::unique_ptr<AudioDevice> watchedOnPipeWire(std::unique_ptr<AudioDevice> device,
                                               const DeviceRequest& request);

} // namespace ambilab::lab
