#include "measurement/calibration/design/unit_checks.hpp"

#include "dsp/core/parallel.hpp"
#include "dsp/core/statistics.hpp"
#include "dsp/signal/fft.hpp"
#include "measurement/calibration/codes.hpp"
#include "measurement/calibration/settings.hpp"
#include "measurement/takes/preamp_gains.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

namespace ambilab::lab {
namespace {

/// With fewer, a capsule may have been heard from behind only.
constexpr std::size_t fewestTakesForCapsules = 4;
/// A pattern has four unknowns, and one more take must bear them out.
constexpr std::size_t fewestTakesForPatterns = 5;
/// Two capsules cannot say which of them is at fault.
constexpr std::size_t fewestComparedCapsules = 3;
/// A body that the description lacks moves all capsules, and a wrong angle only one.
constexpr double standingOut = 1.5;

/// Wide, so that a short stretch measures each well.
constexpr std::array<Band, 3> noiseBands{
    {{Hertz{350}, Hertz{1400}}, {Hertz{1400}, Hertz{5600}}, {Hertz{5600}, Hertz{11200}}}};
/// The stretch of each response that counts as noise. A sweep's harmonics lie before it.
constexpr Seconds noiseLength = milliseconds(16);
constexpr Seconds noiseEndsBefore = milliseconds(3);
/// Noise this far below the takes may be the ringing of a band limit, so less counts as this much.
constexpr Decibels faintestNoise{-110};
constexpr std::size_t mostTakesForNoise = 24;

/// Per band of `noiseBands` that `usable` holds: one input's noise, as the median over the takes. Empty if
/// there are responses that start too late to hold any.
dsp::Samples noiseOfInput(std::span<const Take* const> takes, const Analyses& analyses, std::size_t input,
                          Band usable) {
    std::vector<dsp::Samples> perBand;
    double loudest = 0;
    for (std::size_t take = 0; take < takes.size(); take += 1 + takes.size() / mostTakesForNoise) {
        const Response& response = *analyses.at(takes[take]->number)->inputs;
        const dsp::Samples& channel = response.around.channels[input];
        const Hertz rate = response.around.rate;
        const auto end =
            channel.begin() + static_cast<std::ptrdiff_t>(response.direct - framesIn(noiseEndsBefore, rate));
        dsp::Samples stretch(end - static_cast<std::ptrdiff_t>(framesIn(noiseLength, rate)), end);
        if (stretch.front() == 0)
            return {};
        dsp::fade(stretch, stretch.size() / 2, stretch.size() / 2);
        const dsp::FrequencyGrid grid{rate, dsp::fastFftSize(stretch.size())};
        const dsp::Samples power = dsp::powerOf(dsp::fft(stretch, grid.fftSize));
        loudest = std::max(loudest, dsp::peakOf(channel));
        std::size_t n = 0;
        for (const Band& band : noiseBands)
            if (band.high <= usable.high) {
                perBand.resize(std::max(perBand.size(), ++n));
                perBand[n - 1].push_back(dsp::bandMean(power, grid, band));
            }
    }
    const double faintest = std::pow(loudest * amplitudeRatio(faintestNoise), 2);
    dsp::Samples medians;
    for (const dsp::Samples& values : perBand)
        medians.push_back(std::max(dsp::median(values), faintest));
    return medians;
}

/// Noise may be the capsule's or the converter's, so it counts only as far as it stands out both as recorded
/// and with the preamplifiers' gains taken out.
void addNoise(const Session& session, std::span<const Take* const> takes, const Analyses& analyses,
              Band usable, std::vector<CapsuleCondition>& conditions) {
    const std::vector<Connection>& wiring = calibrationSettings(session).wiring;
    const std::vector<double> gains = preampGains(session, analyses).factors;
    std::vector<dsp::Samples> recorded(conditions.size());
    std::vector<dsp::Samples> atCapsule(conditions.size());
    dsp::parallelFor(conditions.size(), [&](std::size_t c) {
        const std::size_t input = wiring.empty() ? c : wiring[c].input;
        recorded[c] = noiseOfInput(takes, analyses, input, usable);
        for (const double power : recorded[c])
            atCapsule[c].push_back(power / (gains[input] * gains[input]));
    });
    if (std::ranges::any_of(recorded, &dsp::Samples::empty))
        return;
    const std::vector<Decibels> one = dsp::excessOverOthers(recorded);
    const std::vector<Decibels> other = dsp::excessOverOthers(atCapsule);
    for (std::size_t c = 0; c < conditions.size(); ++c)
        conditions[c].excessNoise = std::min(one[c], other[c]);
}

} // namespace

std::vector<CapsuleCondition> capsuleConditions(const Session& session, std::span<const Take* const> takes,
                                                const Analyses& analyses, const dsp::ArrayTakes& array,
                                                Band usable) {
    std::vector<CapsuleCondition> conditions(array.microphone.size());
    if (array.size() < fewestTakesForCapsules || conditions.size() < fewestComparedCapsules)
        return conditions;
    const auto curves =
        dsp::shapeCurves(array, {std::max(shapeBand.low, usable.low), std::min(shapeBand.high, usable.high)});
    for (std::size_t c = 0; c < conditions.size(); ++c) {
        conditions[c].curve = curves[c];
        conditions[c].shape = dsp::largestDeviation(curves[c]);
    }
    if (usable.low < capsuleBassBand.high * 0.9) {
        const auto bass =
            dsp::shapeCurves(array, {std::max(capsuleBassBand.low, usable.low), capsuleBassBand.high});
        for (std::size_t c = 0; c < conditions.size(); ++c)
            conditions[c].bass = dsp::largestDeviation(bass[c]);
    }
    if (array.size() >= fewestTakesForPatterns) {
        const std::vector<dsp::CapsulePattern> patterns = dsp::capsulePatterns(array, usable);
        for (std::size_t c = 0; c < conditions.size(); ++c)
            conditions[c].pattern = patterns[c];
    }
    addNoise(session, takes, analyses, usable, conditions);
    return conditions;
}

std::optional<std::size_t> misdescribedCapsule(std::span<const CapsuleCondition> conditions) {
    dsp::Samples angles;
    for (const CapsuleCondition& condition : conditions)
        angles.push_back(condition.pattern ? condition.pattern->axisDeviation.value : 0);
    const std::size_t worst = dsp::indexOfMaximum(angles);
    const double largest = std::exchange(angles[worst], 0);
    return largest > std::max(usualAxisLimit.value, standingOut * dsp::peakOf(angles)) ? std::optional(worst)
                                                                                       : std::nullopt;
}

Findings checkCapsules(const dsp::Microphone& microphone, std::span<const CapsuleCondition> conditions) {
    Findings findings;
    if (const auto c = misdescribedCapsule(conditions)) {
        const dsp::CapsulePattern& found = *conditions[*c].pattern;
        const dsp::Capsule& described = microphone.capsules[*c];
        findings.push_back(
            warning(codes::capsuleAngle,
                    "Capsule {} is found at azimuth {:.0f}°, elevation {:.0f}°, but the microphone's "
                    "geometry has it at {:.0f}°, {:.0f}°. Correct that angle in the description, or "
                    "else the capsule is bent.",
                    described.name, found.axis.azimuth.value, found.axis.elevation.value,
                    described.direction.azimuth.value, described.direction.elevation.value));
    }
    for (std::size_t c = 0; c < conditions.size(); ++c) {
        const auto& [shape, pattern, noise, curve, bass] = conditions[c];
        const dsp::Capsule& capsule = microphone.capsules[c];
        if (shape && !(std::abs(shape->level.value) <= usualShapeLimit.value))
            findings.push_back(
                warning(codes::capsuleResponse,
                        "Capsule {} is {:+.1f} dB from the others at {:.0f} Hz. The filters hide "
                        "this, at a cost in noise. Check the capsule and its cable.",
                        capsule.name, shape->level.value, dsp::nominal(shape->frequency).value));
        if (pattern && !(std::abs(pattern->shareDeviation) <= usualPatternCoefficientLimit))
            findings.push_back(
                warning(codes::capsulePattern,
                        "Capsule {} has a different polar pattern from the others: its pattern coefficient "
                        "is {:.2f}, where {:.2f} is expected. Look for a blocked port or a leak.",
                        capsule.name, pattern->patternCoefficient,
                        pattern->patternCoefficient - pattern->shareDeviation));
        if (noise && *noise > usualNoiseLimit)
            findings.push_back(
                warning(codes::capsuleNoise,
                        "Capsule {} is {:.0f} dB noisier than the others. Try it on another cable and "
                        "preamplifier; if the noise stays, it is the capsule's.",
                        capsule.name, noise->value));
    }
    return findings;
}

} // namespace ambilab::lab
