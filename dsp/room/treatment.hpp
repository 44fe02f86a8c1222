#pragma once

#include "dsp/core/units.hpp"
#include "dsp/room/speech.hpp"
#include "dsp/spatial/geometry.hpp"

#include <array>
#include <optional>
#include <span>

namespace ambilab::dsp {

/// Targets and data sheets have these.
inline constexpr std::array buildingOctaves{Hertz{125},  Hertz{250},  Hertz{500},
                                            Hertz{1000}, Hertz{2000}, Hertz{4000}};

template <class Value>
using PerOctave = std::array<Value, buildingOctaves.size()>;

/// The STI of a diffuse field with these decays. 8 kHz is taken to decay as 4 kHz does.
double stiOfDecays(const PerOctave<Seconds>& times, const std::optional<SpeechLevels>& levels);

struct AbsorbingFace {
    Vector normal;
    SquareMetres absorption;
};

/// By what factor T20 exceeds Sabine's time if the faces scatter nothing. Sound then keeps its direction
/// between two opposite faces, and dies only as fast as those that it meets absorb. `spread` is the
/// absorption that all directions meet alike: the air's, and that of people and furniture.
double excessWithoutScattering(std::span<const AbsorbingFace> faces, SquareMetres spread);

} // namespace ambilab::dsp
