#pragma once

#include "measurement/virtual_lab/scene.hpp"

namespace ambilab::lab {

/// A tube that is not quite as it was entered, with unequal microphones and specimens.
const Scene& tubeScene();

} // namespace ambilab::lab
