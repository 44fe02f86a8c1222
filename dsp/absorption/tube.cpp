#include "dsp/absorption/tube.hpp"

#include "dsp/core/error.hpp"

#include <algorithm>

namespace ambilab::dsp {

Band workingRange(const TubeGeometry& tube, MetresPerSecond speed) {
    const double crossModes = (tube.shape == TubeShape::round ? 0.58 : 0.5) / tube.width.value;
    return {Hertz{0.05 * speed.value / tube.spacing.value},
            Hertz{speed.value * std::min(0.45 / tube.spacing.value, crossModes)}};
}

void validate(const TubeGeometry& tube) {
    requireRange("The tube's inner width", tube.width.value * 1000, 10, 1000, " mm");
    requireRange("The microphones' spacing", tube.spacing.value * 1000, 5, 1000, " mm");
    requireRange("The distance from the sample to the nearer microphone", tube.distance.value * 1000, 5, 3000,
                 " mm");
    // Less than this may hold no whole third octave.
    constexpr double narrowestRange = 1.6;
    if (const Band range = workingRange(tube, speedOfSound(roomTemperature));
        range.high < range.low * narrowestRange)
        throw InputError("A spacing of {:g} mm needs {:.0f} Hz or more, but a tube of {:g} mm carries plane "
                         "waves only up to {:.0f} Hz. Use a wider spacing or a narrower tube.",
                         tube.spacing.value * 1000, range.low.value, tube.width.value * 1000,
                         range.high.value);
}

Complex reflectionInTube(const TubeGeometry& tube, TubeAir air, Hertz frequency, Complex ratio) {
    const double loss =
        air.attenuation * 0.0194 * std::sqrt(frequency.value) / (air.speed.value * tube.width.value);
    const Complex jk(loss, wavenumber(frequency, air.speed));
    const Complex across = std::exp(jk * tube.spacing.value);
    return (ratio - 1.0 / across) / (across - ratio) *
           std::exp(2.0 * jk * (tube.distance + tube.spacing).value);
}

} // namespace ambilab::dsp
