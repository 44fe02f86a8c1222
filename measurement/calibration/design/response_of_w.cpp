#include "measurement/calibration/design/response_of_w.hpp"

#include "dsp/calibration/encoders.hpp"
#include "dsp/core/statistics.hpp"
#include "dsp/signal/frequency_grid.hpp"
#include "dsp/spatial/harmonics.hpp"
#include "measurement/calibration/codes.hpp"
#include "measurement/calibration/methods.hpp"

#include <algorithm>

namespace ambilab::lab {
namespace {

/// The ripple of a good unit with a body stays well within this.
constexpr Decibels deepNotch{6};
/// Housings colour good capsules by up to 6 dB within an octave.
constexpr Decibels deepNotchInCapsules{10};
/// A notch may be too narrow to show in third octaves.
constexpr int notchBandsPerOctave = 12;

struct Notch {
    Decibels depth;
    double kilohertz = 0;
};

/// Against the typical level of the octave below it or of that above, whichever is lower.
Notch deepestNotchIn(const dsp::Samples& power, const Calibration& calibration) {
    const std::vector<dsp::OctaveBand> bands = dsp::octaveBands(calibration.trusted, notchBandsPerOctave);
    dsp::Samples levels;
    for (const dsp::OctaveBand& band : bands)
        levels.push_back(powerLevel(dsp::bandMean(power, calibration.response.grid(), band.edges)).value);
    Notch deepest;
    for (auto level = levels.begin() + 1; level + 1 < levels.end(); ++level) {
        const auto from = level - std::min<std::ptrdiff_t>(level - levels.begin(), notchBandsPerOctave);
        const auto to = level + std::min<std::ptrdiff_t>(levels.end() - level, notchBandsPerOctave + 1);
        const Decibels depth{std::min(dsp::median({from, level}), dsp::median({level + 1, to})) - *level};
        if (depth > deepest.depth)
            deepest = {depth, bands[level - levels.begin()].centre.value / 1000};
    }
    return deepest;
}

} // namespace

bool isFlatInDiffuseField(const DesignSettings& settings) {
    return isEqualised(settings.method) && settings.equalisation == Equalisation::diffuse;
}

dsp::Samples powerOfW(const Calibration& calibration) {
    const dsp::ArrayTakes& takes = calibration.prepared.takes;
    const dsp::Quadrature field = isFlatInDiffuseField(calibration.set.settings)
                                      ? dsp::designDirections(takes.microphone, 1, takes.propagation.speed)
                                      : dsp::Quadrature{{dsp::front}, {1}};
    dsp::Samples power = calibration.array.meanPower(calibration.response, 1, field);
    std::ranges::transform(power, calibration.prepared.capsuleColour, power.begin(), std::multiplies{});
    return power;
}

Findings checkNotchInW(const Calibration& calibration) {
    // The other methods leave the array's own notches, as published.
    if (!isEqualised(calibration.set.settings.method))
        return {};
    if (const Notch left = deepestNotchIn(powerOfW(calibration), calibration); left.depth > deepNotch)
        return {
            warning(codes::notchInW,
                    "Through the filters, W has a notch of {:.0f} dB at {:.1f} kHz. Look for a resonance in "
                    "the housing, or a reflection.",
                    left.depth.value, left.kilohertz)};
    dsp::Samples colour = calibration.prepared.capsuleColour;
    if (const Notch filled = deepestNotchIn(colour, calibration); filled.depth > deepNotchInCapsules)
        return {
            warning(codes::notchInW,
                    "All capsules have a notch of {:.0f} dB at {:.1f} kHz. The filters fill most of it, and "
                    "raise the noise there by as much. Look for a resonance in the housing, or a reflection.",
                    filled.depth.value, filled.kilohertz)};
    std::ranges::transform(colour, colour.begin(), [](double power) { return 1 / power; });
    if (const Notch cut = deepestNotchIn(colour, calibration); cut.depth > deepNotchInCapsules)
        return {
            warning(codes::notchInW,
                    "The filters cut a notch of {:.0f} dB at {:.1f} kHz into W. Unless the capsules resonate "
                    "there, a reflection has reached the reference microphone, and the notch will be heard.",
                    cut.depth.value, cut.kilohertz)};
    return {};
}

} // namespace ambilab::lab
