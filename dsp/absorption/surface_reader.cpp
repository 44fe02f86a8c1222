#include "dsp/absorption/surface_reader.hpp"

#include "dsp/absorption/loudspeaker_echo.hpp"
#include "dsp/core/parallel.hpp"
#include "dsp/core/statistics.hpp"
#include "dsp/signal/delay.hpp"

#include <algorithm>
#include <optional>

namespace ambilab::dsp {
namespace {

/// Longer steps in the reflection factor jump over the poles that a small sample's field has nearby.
constexpr double longestStep = 0.15;
/// A root that is larger than this belongs to no surface, however noisy the takes.
constexpr double largestReflection = 2;
/// A root that misses the level, or passivity, by less than this share is taken without seeking another.
constexpr double plausibleRoot = 0.03;
/// The share of the loudspeaker's echo that its fit may miss. The window also cuts off the echo's repeats.
constexpr double echoFitError = 0.25;

/// The secant method, from a guess at the reflection factor and, if it is known, its sensitivity.
std::optional<SurfaceEstimate> secant(const Observation& o, const SurfaceGeometry& geometry,
                                      const Surface& surface, Complex guess,
                                      std::optional<Complex> sensitivity = {}) {
    const double cosine = std::cos(radians(geometry.incidence()));
    const auto excess = [&](Complex reflection) {
        return o.predict(geometry, [&](Metres depth) {
            return surface.reflected(geometry, depth, admittanceFor(reflection, cosine));
        }) - o.ratio;
    };
    constexpr double nudge = -1e-3;
    Complex error = excess(guess);
    SurfaceEstimate estimate{guess, sensitivity ? *sensitivity : nudge / (excess(guess + nudge) - error)};
    for (int iteration = 0; iteration < 30 && std::abs(estimate.reflection) < largestReflection;
         ++iteration) {
        Complex step = -error * estimate.sensitivity;
        step /= std::max(1.0, std::abs(step) / longestStep);
        estimate.reflection += step;
        if (std::abs(step) < 1e-4)
            return estimate;
        const Complex next = excess(estimate.reflection);
        estimate.sensitivity = step / (next - error);
        error = next;
    }
    return std::nullopt;
}

/// The gain and delay, as a factor at each observation, that best explain `levels` in a band.
Spectrum gainAndDelay(std::span<const Observation> observations, const Spectrum& levels, Band band) {
    const FrequencyGrid grid{Hertz{24000}, 2400};
    Spectrum phases(grid.bins());
    Samples gains;
    for (std::size_t n = 0; n < levels.size(); ++n)
        if (band.contains(observations[n].frequency) && std::isfinite(std::norm(levels[n]))) {
            phases[grid.nearestBin(observations[n].frequency)] = std::polar(1.0, std::arg(levels[n]));
            gains.push_back(std::abs(levels[n]));
        }
    // The takes are already aligned by their peaks, which a strong reflection can move this far.
    const Seconds delay = estimateDelay(phases, grid, band, milliseconds(0.6));
    const double gain = median(gains);
    Spectrum factors;
    for (const Observation& o : observations)
        factors.push_back(std::polar(gain, -2 * pi * o.frequency.value * delay.value));
    return factors;
}

} // namespace

SurfaceReader::SurfaceReader(const SurfaceModel& model, std::span<const Observation> observations,
                             MetresPerSecond speed, Degrees incidence, FieldModel field)
    : fieldModel(field), isPlain(field != FieldModel::exact || (!model.layer && !model.edges)) {
    std::vector<std::optional<Surface>> made(observations.size());
    parallelFor(isPlain ? 0 : made.size(),
                [&](std::size_t n) { made[n].emplace(model, observations[n].frequency, speed, incidence); });
    for (std::size_t n = 0; n < made.size(); ++n)
        surfaces.push_back(made[n] ? std::move(*made[n])
                                   : Surface({}, observations[n].frequency, speed, incidence));
}

std::vector<SurfaceEstimate> SurfaceReader::solve(std::span<const Observation> observations,
                                                  const SurfaceGeometry& geometry,
                                                  std::span<const SurfaceEstimate> near) const {
    const double cosine = std::cos(radians(geometry.incidence()));
    std::vector<SurfaceEstimate> estimates(observations.size());
    // From the treble down, where the models differ least, each solution is a guess for the next.
    std::optional<Complex> previous;
    Samples gains;
    for (std::size_t n = observations.size(); n-- > 0;) {
        const Observation& o = observations[n];
        const Surface& surface = surfaces[n];
        if (isPlain) {
            estimates[n] = invert(o, geometry, fieldModel, near.empty() ? nullptr : &near[n]);
            continue;
        }
        if (!near.empty()) {
            estimates[n] = secant(o, geometry, surface, near[n].reflection, near[n].sensitivity)
                               .value_or(invert(o, geometry, FieldModel::mirrorSource));
            continue;
        }
        // Over a small sample, two surfaces can give the same ratio. The true one also gives the signals'
        // level as the other frequencies do, and reflects no more than arrives.
        const auto gainFor = [&](Complex reflection) {
            return std::abs(o.level / o.bothSignals(geometry, [&](Metres depth) {
                                           return surface.reflected(geometry, depth,
                                                                    admittanceFor(reflection, cosine));
                                       }).second);
        };
        const double usualGain = median(gains);
        double leastDoubt = INFINITY;
        const auto tryFrom = [&](std::optional<Complex> guess) {
            const auto found =
                guess && leastDoubt > plausibleRoot ? secant(o, geometry, surface, *guess) : std::nullopt;
            if (!found)
                return;
            const double doubt =
                std::max(std::abs(found->reflection) - 1, 0.0) +
                (usualGain > 0 ? std::abs(std::log(gainFor(found->reflection) / usualGain)) : 0);
            if (doubt < leastDoubt) {
                leastDoubt = doubt;
                estimates[n] = *found;
            }
        };
        estimates[n] = invert(o, geometry, FieldModel::mirrorSource);
        estimates[n].converged = false;
        const Complex ofMirror = estimates[n].reflection;
        if (const std::optional<Complex> ofLayer = surface.layerAdmittance())
            tryFrom(reflectionFactor(*ofLayer, cosine));
        tryFrom(previous);
        tryFrom(ofMirror);
        tryFrom(ofMirror * 0.5);
        if (estimates[n].converged) {
            previous = estimates[n].reflection;
            gains.push_back(gainFor(*previous));
        }
    }
    return estimates;
}

Spectrum SurfaceReader::strayWaveErrors(std::span<const Observation> observations,
                                        const SurfaceGeometry& geometry,
                                        std::span<const SurfaceEstimate> estimates, Band treble) const {
    const double cosine = std::cos(radians(geometry.incidence()));
    Spectrum levels;
    Spectrum reflections;
    Spectrum errorPerExcess;
    for (std::size_t n = 0; n < observations.size(); ++n) {
        const Observation& o = observations[n];
        const Complex admittance = admittanceFor(estimates[n].reflection, cosine);
        const auto predicted = [&](Complex strength) {
            return o.bothSignals(geometry, [&](Metres depth) {
                // A wave along the surface meets its boundary condition, and so grows with height.
                const Complex rise(0, o.k * (depth - geometry.sourceHeight).value);
                return surfaces[n].reflected(geometry, depth, admittance) +
                       Field{1.0 + rise * admittance, 0, admittance} * strength;
            });
        };
        const auto [top, bottom] = predicted(0);
        const auto [topWith, bottomWith] = predicted(1);
        levels.push_back(o.level / bottom);
        reflections.push_back(invert(o, geometry, FieldModel::mirrorSource).reflection);
        errorPerExcess.push_back(estimates[n].sensitivity *
                                 ((topWith - top) / (bottomWith - bottom) - top / bottom));
    }
    Spectrum echo(levels.size());
    Spectrum relative(levels.size());
    for (int pass = 0; pass < 3; ++pass) {
        for (std::size_t n = 0; n < levels.size(); ++n)
            relative[n] = levels[n] * (1.0 - echo[n]);
        const Spectrum expected = gainAndDelay(observations, relative, treble);
        for (std::size_t n = 0; n < levels.size(); ++n)
            relative[n] = levels[n] / expected[n];
        echo = fitLoudspeakerEcho(observations, relative, reflections, geometry.sourceHeight, treble);
    }
    Spectrum errors;
    for (std::size_t n = 0; n < levels.size(); ++n) {
        const Complex excess = relative[n] * (1.0 - echo[n]) - 1.0;
        const double ofEcho = std::abs(echo[n]) * (echoFitError + std::abs(echo[n]));
        errors.push_back(errorPerExcess[n] * excess * std::max(1 - ofEcho / (std::abs(excess) + 1e-12), 0.0));
    }
    return errors;
}

void prepare(const SmallSample& sample, std::span<const Observation> observations, Progress& progress,
             double from, double to) {
    const auto count = static_cast<std::size_t>(
        std::ranges::count_if(observations, [&](const Observation& o) { return sample.share(o.k) > 0; }));
    parallelFor(count, [&](std::size_t n) {
        progress.report(from + (to - from) * real(n) / real(count));
        static_cast<void>(sample.field(observations[n].k));
    });
}

} // namespace ambilab::dsp
