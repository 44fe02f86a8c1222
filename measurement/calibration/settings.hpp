#pragma once

#include "dsp/filter/fir_design.hpp"
#include "dsp/signal/time_window.hpp"
#include "measurement/core/names.hpp"

namespace ambilab::lab {

enum class Method { matrix, axis };
constexpr auto namesOf(Method) {
    using enum Method;
    return std::to_array<Name<Method>>({
        {matrix, "matrix", "Measured matrix"},
        {axis, "axis", "One filter per channel"},
    });
}

enum class Equalisation { onAxis, diffuse };
constexpr auto namesOf(Equalisation) {
    using enum Equalisation;
    return std::to_array<Name<Equalisation>>(
        {{onAxis, "on-axis", "Flat from the front"}, {diffuse, "diffuse", "Flat in a diffuse field"}});
}

inline constexpr std::size_t fewestTaps = 32;
inline constexpr std::size_t mostTaps = 16384;
inline constexpr Seconds longestWindowBefore = milliseconds(20);
inline constexpr Seconds longestWindowAfter = milliseconds(100);

struct CalibrationSettings {
    Method method = Method::matrix;
    int order = 1;
    std::optional<std::size_t> taps; ///< None: 512, and more at high rates.
    Equalisation equalisation = Equalisation::onAxis;
    Band passBand = dsp::defaultPassBand;
    std::optional<dsp::TimeWindow> window; ///< None: up to the first strong reflection.
    bool matchCapsules = false;            ///< For the axis method.
    Decibels largestBoost{30};
    bool keepPreampGains = false;

    bool operator==(const CalibrationSettings&) const = default;
};

/// Throw InputError for settings that cannot be met.
void validate(const CalibrationSettings& settings, Hertz rate);
void validate(const dsp::TimeWindow& window);

/// 100 Hz to 19 kHz, or as far as a rate below 44.1 kHz allows.
Band defaultPassBandAt(Hertz rate);

} // namespace ambilab::lab
