#pragma once

#include "measurement/virtual_lab/scene.hpp"

namespace ambilab::lab {

/// The VirtualHall. A position without places gets a seat of its own in it.
const Scene& roomScene();

} // namespace ambilab::lab
