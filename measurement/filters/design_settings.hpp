#pragma once

#include "dsp/filter/fir_design.hpp"
#include "dsp/signal/time_window.hpp"
#include "measurement/core/names.hpp"

namespace ambilab::dsp {

constexpr auto namesOf(Phase) {
    return std::to_array<lab::Name<Phase>>({{Phase::linear, "linear", translatable("Linear phase")},
                                            {Phase::minimum, "minimum", translatable("Minimum phase")}});
}

} // namespace ambilab::dsp

namespace ambilab::lab {

enum class Method {
    matrix,
    direct,
    axis,
    gainMatch,
    capsuleMatch,
    flatOnAxis,
    diffuseField,
    batke,
    plain,
    gerzon,
    lms,
    radial
};
constexpr auto namesOf(Method) {
    using enum Method;
    return std::to_array<Name<Method>>({
        {matrix, "matrix", translatable("Measured matrix")},
        {direct, "direct", translatable("Direct fit (no array model)")},
        {axis, "axis", translatable("One filter per channel")},
        {gainMatch, "gain-match", translatable("Capsule gains matched")},
        {capsuleMatch, "capsule-match", translatable("Capsules matched to a reference capsule")},
        {flatOnAxis, "flat-on-axis", translatable("Capsules flat on axis")},
        {diffuseField, "diffuse-field", translatable("Capsules flat in a diffuse field")},
        {batke, "batke", translatable("Radial filters, rotation corrected (Batke)")},
        {plain, "plain", translatable("Theory: plain matrix")},
        {gerzon, "gerzon", translatable("Theory: Gerzon's filters")},
        {lms, "lms", translatable("Theory: least squares")},
        {radial, "radial", translatable("Theory: radial filters")},
    });
}

enum class Equalisation { onAxis, diffuse };
constexpr auto namesOf(Equalisation) {
    using enum Equalisation;
    return std::to_array<Name<Equalisation>>({{onAxis, "on-axis", translatable("Flat from the front")},
                                              {diffuse, "diffuse", translatable("Flat in a diffuse field")}});
}

enum class Purpose { measurement, recording };

constexpr auto namesOf(Purpose) {
    using enum Purpose;
    return std::to_array<Name<Purpose>>(
        {{measurement, "measurement", translatable("Measurement: 100 Hz to 19 kHz")},
         {recording, "recording", translatable("Recording: 20 Hz to 20 kHz")}});
}

inline constexpr std::size_t fewestTaps = 32;
inline constexpr std::size_t mostTaps = 16384;

/// How a filter set is designed. Every set records these.
struct DesignSettings {
    Method method = Method::matrix;
    int order = 1;
    std::optional<std::size_t> taps; ///< None: to suit the purpose and the rate.
    Equalisation equalisation = Equalisation::onAxis;
    Band passBand = dsp::defaultPassBand;
    std::optional<dsp::TimeWindow> window; ///< None: up to the first strong reflection.
    bool matchCapsules = false;            ///< For the axis method.
    Decibels largestBoost{30};
    bool keepPreampGains = false;
    dsp::Phase phase = dsp::Phase::linear;
    bool singleMeasurement =
        false; ///< For the axis method: Faller and Kolundžija's form, which limits W above 7 kHz.
    std::size_t modelCapsule = 0;              ///< The one that the others are matched to.
    Band matchedBand{Hertz{200}, Hertz{4000}}; ///< In which gains are matched.
    bool correctAim = true;    ///< Use each take's estimated direction, if the takes bear that out.
    bool findMounting = false; ///< The takes' directions are all off by one rotation, which is to be found.

    Purpose purpose = Purpose::measurement;

    bool operator==(const DesignSettings&) const = default;
};

/// Throws InputError for settings that cannot be met.
void validate(const DesignSettings& settings, Hertz rate);

std::size_t tapsAt(const DesignSettings& settings, Hertz rate);

/// What new work starts with.
DesignSettings defaultDesignAt(Hertz rate);

/// With the pass band and the taps that suit a purpose and, if it is another, its phase and equalisation.
DesignSettings forPurpose(DesignSettings settings, Purpose purpose, Hertz rate);

/// Where the band-pass is 3 dB down. For measuring those are the ends of the pass band. A recording must have
/// its pass band whole, so they then lie outside it.
Band cornersAt(const DesignSettings& settings, Hertz rate);

} // namespace ambilab::lab
