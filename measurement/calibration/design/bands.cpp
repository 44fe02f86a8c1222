#include "measurement/calibration/design/bands.hpp"

#include "dsp/signal/frequency_grid.hpp"

#include <algorithm>
#include <cmath>

namespace ambilab::lab {
namespace {

/// Below this, rooms and time windows decide. Above it, real capsules lose their patterns, however close they
/// stand.
constexpr Band widestJudgedBand{Hertz{200}, Hertz{4000}};

Band withinTrusted(Band wanted, Band trusted) {
    const Hertz high = std::min(wanted.high, trusted.high);
    return {std::min(std::max(wanted.low, trusted.low), high / 2), high};
}

} // namespace

Band headlineBand(Band trusted) {
    return withinTrusted({Hertz{400}, Hertz{4000}}, trusted);
}

Band judgedBand(const dsp::Microphone& microphone, MetresPerSecond speed, Band trusted) {
    const double capsules = real(microphone.size());
    const double order =
        std::floor(microphone.isPlanar() ? (capsules - 1) / 2 : std::sqrt(capsules + 0.5) - 1);
    Metres meanRadius;
    for (const dsp::Capsule& capsule : microphone.capsules)
        meanRadius = meanRadius + capsule.radius / capsules;
    const Hertz aliasing = dsp::aliasingFrequency(withRadius(microphone, meanRadius),
                                                  std::max(static_cast<int>(order), 1), speed);
    const Hertz high = dsp::nominal(std::clamp(aliasing, widestJudgedBand.low * 2.5, widestJudgedBand.high));
    return withinTrusted({std::max(high / 10, widestJudgedBand.low), high}, trusted);
}

} // namespace ambilab::lab
