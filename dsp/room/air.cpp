#include "dsp/room/air.hpp"

#include "dsp/core/error.hpp"

namespace ambilab::dsp {

void validate(const Climate& climate) {
    requireRange("The temperature", climate.temperature.value, -20, 50, " °C");
    // This also catches a humidity that is given as a fraction.
    requireRange("The relative humidity", climate.humidity.value, 5, 100, " %");
    requireRange("The air pressure", climate.pressure.value, 50, 110, " kPa");
}

double airAttenuation(Hertz frequency, const Climate& climate) {
    const double kelvin = climate.temperature.value + 273.15;
    const double warmth = kelvin / 293.15;
    const double pressure = climate.pressure.value / 101.325;
    // The molar share of water vapour in per cent, and the relaxation frequencies that follow from it.
    const double vapour =
        climate.humidity.value * std::pow(10, 4.6151 - 6.8346 * std::pow(273.16 / kelvin, 1.261)) / pressure;
    const double oxygen = pressure * (24 + 40400 * vapour * (0.02 + vapour) / (0.391 + vapour));
    const double nitrogen =
        pressure / std::sqrt(warmth) * (9 + 280 * vapour * std::exp(-4.170 * (1 / std::cbrt(warmth) - 1)));
    const double squared = frequency.value * frequency.value;
    const double relaxation = 0.01275 * std::exp(-2239.1 / kelvin) / (oxygen + squared / oxygen) +
                              0.1068 * std::exp(-3352 / kelvin) / (nitrogen + squared / nitrogen);
    return 2 * squared * (1.84e-11 * std::sqrt(warmth) / pressure + relaxation / std::pow(warmth, 2.5));
}

} // namespace ambilab::dsp
