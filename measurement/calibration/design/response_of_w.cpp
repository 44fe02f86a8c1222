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
/// A notch may be too narrow to show in third octaves.
constexpr int notchBandsPerOctave = 12;

} // namespace

bool isFlatInDiffuseField(const DesignSettings& settings) {
    return isEqualised(settings.method) && settings.equalisation == Equalisation::diffuse;
}

dsp::Samples powerOfW(const Calibration& calibration) {
    const dsp::ArrayTakes& takes = calibration.prepared.takes;
    const dsp::Quadrature field = isFlatInDiffuseField(calibration.set.settings)
                                      ? dsp::designDirections(takes.microphone, 1, takes.propagation.speed)
                                      : dsp::Quadrature{{dsp::front}, {1}};
    const dsp::SpectrumMatrix outputs = calibration.response * calibration.array.response(field.directions);
    dsp::Samples power(outputs.bins());
    for (std::size_t bin = 0; bin < power.size(); ++bin)
        for (std::size_t d = 0; d < field.directions.size(); ++d)
            power[bin] += field.weights[d] * std::norm(outputs(bin, dsp::acn::w, d)) *
                          calibration.prepared.capsuleColour[bin];
    return power;
}

Findings checkNotchInW(const Calibration& calibration) {
    // The other methods leave the array's own notches, as published.
    if (!isEqualised(calibration.set.settings.method))
        return {};
    const dsp::Samples power = powerOfW(calibration);
    const std::vector<dsp::OctaveBand> bands = dsp::octaveBands(calibration.trusted, notchBandsPerOctave);
    dsp::Samples levels;
    for (const dsp::OctaveBand& band : bands)
        levels.push_back(powerLevel(dsp::bandMean(power, calibration.response.grid(), band.edges)).value);

    Decibels deepest = deepNotch;
    Findings findings;
    for (std::size_t n = 1; n + 1 < levels.size(); ++n) {
        // Against the typical level of the octave below and of that above, whichever is lower.
        const auto below = std::span(levels).first(n).last(std::min<std::size_t>(n, notchBandsPerOctave));
        const auto above = std::span(levels).subspan(n + 1).first(
            std::min<std::size_t>(levels.size() - n - 1, notchBandsPerOctave));
        const Decibels depth{
            std::min(dsp::median({below.begin(), below.end()}), dsp::median({above.begin(), above.end()})) -
            levels[n]};
        if (!(depth > deepest))
            continue;
        deepest = depth;
        findings = {
            warning(codes::notchInW,
                    "Through the filters, W has a notch of {:.0f} dB at {:.1f} kHz. Look for a resonance "
                    "in the housing, and for a reflection that reaches the microphone but not the "
                    "reference.",
                    depth.value, bands[n].centre.value / 1000)};
    }
    return findings;
}

} // namespace ambilab::lab
