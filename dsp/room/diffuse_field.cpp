#include "dsp/room/diffuse_field.hpp"

#include <cmath>
#include <numbers>

namespace ambilab::dsp {

double sabineArea(double volume, Seconds reverberation, MetresPerSecond speed) {
    return 24 * std::numbers::ln10 * volume / (speed.value * reverberation.value);
}

Hertz schroederFrequency(double volume, Seconds reverberation) {
    return Hertz{2000 * std::sqrt(reverberation.value / volume)};
}

double scatterOfDecayTime(Seconds time, Decibels range, Hertz bandwidth, double decays) {
    // The power laws through G = 0.88 and H = 1.90 for 20 dB, and G = 0.55 and H = 1.52 for 30 dB.
    const double steps = std::log(range.value / 20) / std::log(1.5);
    const double g = 0.88 * std::pow(0.55 / 0.88, steps);
    const double h = 1.90 * std::pow(1.52 / 1.90, steps);
    return g * std::sqrt((1 + h / decays) / (bandwidth.value * time.value));
}

} // namespace ambilab::dsp
