#include "dsp/room/reverberation_room.hpp"

#include "dsp/absorption/uncertainty.hpp"
#include "dsp/core/statistics.hpp"
#include "dsp/room/diffuse_field.hpp"

namespace ambilab::dsp {
namespace {

/// By which a usual hygrometer's reading may change between two measurements in one air, at 95 %.
constexpr RelativeHumidity humidityTolerance{1.5};
/// The width of a third octave, as a share of its centre.
constexpr double thirdOctaveShare = 0.23;

} // namespace

AbsorptionArea areaWithoutAir(std::span<const Seconds> times, Hertz frequency, CubicMetres volume,
                              const Climate& climate) {
    std::vector<double> values;
    for (const Seconds time : times)
        values.push_back(time.value);
    const Seconds time{mean(values)};
    double squares = 0;
    for (const double value : values)
        squares += std::pow(value / time.value - 1, 2);
    const double share =
        times.size() > 1
            ? uncertaintyOfMean(std::sqrt(squares / real(times.size() - 1)), times.size())
            : coverageFactor *
                  scatterOfDecayTime(time, Decibels{20}, frequency * thirdOctaveShare, decaysInResponse);

    const double area =
        sabineArea(volume.value, time, MetresPerSecond{331 + 0.6 * climate.temperature.value});
    const SquareMetres air = areaOfAir(frequency, volume, climate);
    const SquareMetres moister = areaOfAir(
        frequency, volume, {climate.temperature, climate.humidity + humidityTolerance, climate.pressure});
    return {SquareMetres{area} - air, SquareMetres{std::hypot(share * area, (moister - air).value)}};
}

double scatterBetweenLaboratories(double alpha, Hertz frequency) {
    return (0.033 + 0.057 * std::pow(250 / frequency.value, 1.5)) * std::abs(alpha) + 0.015;
}

} // namespace ambilab::dsp
