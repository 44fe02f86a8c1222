#pragma once

#include "dsp/spatial/microphone.hpp"
#include "measurement/core/names.hpp"

namespace ambilab::dsp {

constexpr auto namesOf(Baffle) {
    return std::to_array<lab::Name<Baffle>>(
        {{Baffle::open, "open", translatable("In free air")},
         {Baffle::rigidSphere, "rigid-sphere", translatable("On a rigid sphere")}});
}

} // namespace ambilab::dsp
