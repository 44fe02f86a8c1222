#include "measurement/filters/design_settings.hpp"

#include "dsp/spatial/harmonics.hpp"

#include <algorithm>
#include <fmt/format.h>
#include <utility>

namespace ambilab::lab {

void validate(const DesignSettings& settings, Hertz rate) {
    requireRange("The order", settings.order, 1, dsp::highestOrder);
    if (settings.taps)
        requireRange("The number of taps", real(*settings.taps), real(fewestTaps), real(mostTaps));
    requireRange("The largest boost", settings.largestBoost.value, 6, 60, " dB");
    requireRange("The lower end of the pass band", settings.passBand.low.value, 10, 1000, " Hz");
    requireRange(tr("At a sample rate of {:g} Hz, the upper end of the pass band", rate.value),
                 settings.passBand.high.value, 2000, rate.value / 2 - 1, " Hz");
    if (settings.window)
        validate(*settings.window);
}

std::size_t tapsAt(const DesignSettings& settings, Hertz rate) {
    // The band-pass rings for a twelfth of a second after the peak and, in linear phase, as long before it.
    constexpr std::size_t longerForRecording = 16;
    return settings.taps.value_or(settings.purpose == Purpose::recording
                                      ? std::min(longerForRecording * dsp::defaultTaps(rate), mostTaps)
                                      : dsp::defaultTaps(rate));
}

DesignSettings forPurpose(DesignSettings settings, Purpose purpose, Hertz rate) {
    if (std::exchange(settings.purpose, purpose) != purpose) {
        settings.phase = purpose == Purpose::recording ? dsp::Phase::minimum : dsp::Phase::linear;
        settings.equalisation = purpose == Purpose::recording ? Equalisation::diffuse : Equalisation::onAxis;
    }
    settings.taps.reset();
    settings.passBand = purpose == Purpose::recording ? Band{Hertz{20}, std::min(Hertz{20000}, rate * 0.46)}
                                                      : dsp::defaultPassBandAt(rate);
    return settings;
}

DesignSettings defaultDesignAt(Hertz rate) {
    return forPurpose({}, Purpose::recording, rate);
}

Band cornersAt(const DesignSettings& settings, Hertz rate) {
    const auto [low, high] = settings.passBand;
    if (settings.purpose == Purpose::measurement)
        return {low, high};
    // Filters of minimum phase are shorter, which rounds their flank.
    return {low * (settings.phase == dsp::Phase::linear ? 0.65 : 0.55),
            std::min(high * 1.4, high + (rate / 2 - high) * 0.35)};
}

} // namespace ambilab::lab
