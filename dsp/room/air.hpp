#pragma once

#include "dsp/core/units.hpp"

namespace ambilab::dsp {

struct Climate {
    Celsius temperature = roomTemperature;
    RelativeHumidity humidity{50};
    Kilopascals pressure{101.325};
};

/// Throws InputError for a climate that no room has.
void validate(const Climate& climate);

/// The power attenuation coefficient m of ISO 9613-1, per metre.
double airAttenuation(Hertz frequency, const Climate& climate);

/// What the air in a room adds to its equivalent absorption area: 4mV.
inline SquareMetres areaOfAir(Hertz frequency, CubicMetres volume, const Climate& climate) {
    return SquareMetres{4 * airAttenuation(frequency, climate) * volume.value};
}

} // namespace ambilab::dsp
