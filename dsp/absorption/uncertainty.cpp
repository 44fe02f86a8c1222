#include "dsp/absorption/uncertainty.hpp"

#include "dsp/absorption/materials.hpp"
#include "dsp/core/statistics.hpp"

#include <algorithm>
#include <numeric>

namespace ambilab::dsp {
namespace {

/// The other reading has an error of its own, of up to this share of the difference.
constexpr double otherReadingsError = 0.1;
/// At this misfit, a layer's dependence on angle is no better than none.
constexpr double uselessMisfit = 0.04;
/// A facing's resistance and that of what lies behind it can stand in for each other, however well they fit.
/// On simulated membranes that leaves this share of the angle's effect.
constexpr double distrustOfFacing = 0.06;
/// At a framed layer's sideways resonances the local reading is wild, and no measure of what the angle does.
constexpr double largestAngleEffect = 0.25;
/// A size that is 1 cm wrong, or a probe 3 cm off the middle, changes what the edges do by about this share.
constexpr double edgeModelError = 0.1;
/// An edge's wave is not quite the grazing wave that it is taken for. On simulated tiles and panels, the
/// error that it causes is up to so many times the estimate.
constexpr double strayMargin = 2.2;
/// Here edges are weak, and a probe's model holds well.
constexpr Band strayFreeBand{Hertz{1500}, Hertz{6000}};

/// Constructions of another make than the fitted one leave this `bassMisfit` and more.
constexpr double wrongBassMisfit = 0.02;
/// Of the bound on the effect of the angle, the share that a wrong construction leaves on simulated stacks of
/// two facings.
constexpr double unknownAngleShare = 0.8;
// The two reactions differ in α for random incidence by up to this share of it, and this much at least.
constexpr double randomIncidenceShare = 0.3;
constexpr double leastRandomIncidenceShift = 0.05;

/// A handle of 25 mm has half of its effect here.
constexpr Hertz bodyCorner{1200};
/// Below this a body scatters next to nothing, and what is unexplained comes from the aim.
constexpr Hertz bodyFreeUpTo{550};
/// An error of aim grows with the array's size in wavelengths, and has doubled here.
constexpr Hertz aimCorner{3000};
/// The error of the reflection factor for each unit that is unexplained.
constexpr double errorPerUnexplained = 1.8;

/// The rms of a value per observation over the third octave on either side of each.
Samples rmsAround(std::span<const Observation> observations, const Samples& values) {
    constexpr double third = 1.26;
    Samples smooth;
    std::size_t first = 0;
    std::size_t end = 0;
    for (const Observation& o : observations) {
        while (observations[first].frequency < o.frequency / third)
            ++first;
        while (end < observations.size() && observations[end].frequency <= o.frequency * third)
            ++end;
        smooth.push_back(std::sqrt(meanSquare(std::span(values).subspan(first, end - first))));
    }
    return smooth;
}

} // namespace

Samples alphasOf(std::span<const SurfaceEstimate> estimates) {
    Samples alphas;
    for (const SurfaceEstimate& estimate : estimates)
        alphas.push_back(absorptionOf(estimate.reflection));
    return alphas;
}

Samples gainShift(SolvedTake take, double share) {
    Samples shift;
    for (std::size_t n = 0; n < take.estimates.size(); ++n) {
        const Complex change = take.estimates[n].sensitivity * take.observations[n].ratio * share;
        shift.push_back(-2 * (std::conj(take.estimates[n].reflection) * change).real());
    }
    return shift;
}

Samples driftShift(SolvedTake take, Decibels worst, Decibels uneven) {
    Samples shift = gainShift(take, amplitudeRatio(Decibels{std::abs(worst.value)}) - 1);
    // One capsule's gain also lets the direct sound leak into the reflection.
    const double leak = (amplitudeRatio(Decibels{std::abs(uneven.value)}) - 1) / 2;
    for (std::size_t n = 0; n < shift.size(); ++n)
        shift[n] = std::abs(shift[n]) + reachOf(take.estimates[n].reflection, leak);
    return shift;
}

Samples otherReadingShift(std::span<const SurfaceEstimate> estimates,
                          std::span<const SurfaceEstimate> other) {
    Samples shift = alphasOf(other);
    for (std::size_t n = 0; n < other.size(); ++n)
        shift[n] = (1 + otherReadingsError) * (shift[n] - absorptionOf(estimates[n].reflection));
    return shift;
}

Samples angleModelShift(std::span<const SurfaceEstimate> estimates, std::span<const SurfaceEstimate> local,
                        const std::optional<ConstructionFit>& fit) {
    double misfit = fit ? fit->misfit : INFINITY;
    // Behind a facing, only the bass reaches what decides the dependence on angle.
    if (fit && fit->construction.facing)
        misfit = fit->bassMisfit;
    Samples shifts = otherReadingShift(estimates, local);
    for (double& shift : shifts)
        shift = std::min(std::abs(shift), largestAngleEffect) *
                std::min(otherReadingsError + misfit / uselessMisfit, 1.0);
    return shifts;
}

double reflectionSlope(SolvedTake take, std::size_t n) {
    // Over some 4 % to either side, so that noise does not pass for a slope.
    const std::size_t reach = 1 + n / 40;
    const std::size_t low = n - std::min(n, reach);
    const std::size_t high = std::min(n + reach, take.estimates.size() - 1);
    return std::abs(take.estimates[high].reflection - take.estimates[low].reflection) /
           std::log(take.observations[high].frequency / take.observations[low].frequency);
}

double distrustOf(const std::optional<ConstructionFit>& fit) {
    if (!fit || !(fit->bassMisfit < wrongBassMisfit))
        return 1;
    return std::max((fit->bassMisfit - goodBassMisfit) / (wrongBassMisfit - goodBassMisfit),
                    fit->construction.facing ? distrustOfFacing : 0);
}

Samples unknownAngleShift(SolvedTake take, const SurfaceGeometry& geometry, double distrust) {
    Samples shift;
    for (std::size_t n = 0; n < take.estimates.size(); ++n) {
        const Complex r = take.estimates[n].reflection;
        const double slope = reflectionSlope(take, n);
        shift.push_back(reachOf(r, distrust * unknownAngleShare * (slope + std::abs(1.0 - r * r) / 2) /
                                       (take.observations[n].k * geometry.reflectedPath().value)));
    }
    return shift;
}

Samples unknownAngleShiftAtRandom(const Samples& randomAlphas, double distrust) {
    Samples shift;
    // Where nothing fits it is twice as much: two microperforated sheets were read as 0.92 for 0.64.
    const double weight = distrust * (1 + distrust * distrust);
    for (const double alpha : randomAlphas)
        shift.push_back(weight * std::max(randomIncidenceShare * alpha, leastRandomIncidenceShift));
    return shift;
}

double bodyOnset(Hertz frequency) {
    const double square = std::pow(frequency / bodyCorner, 2);
    return square / (1 + square);
}

Samples bodyShift(SolvedTake take) {
    // An error of aim leaves a share of the reflection unexplained too, but does not move α.
    const auto ofUnitAim = [&](std::size_t n) {
        return std::abs(take.estimates[n].reflection) *
               std::hypot(1.0, take.observations[n].frequency / aimCorner);
    };
    Samples aims;
    for (std::size_t n = 0; n < take.estimates.size() && take.observations[n].frequency < bodyFreeUpTo; ++n)
        if (const double aim = take.observations[n].unexplained / ofUnitAim(n); std::isfinite(aim))
            aims.push_back(aim);
    const double aim = median(aims);
    Samples ofBody;
    for (std::size_t n = 0; n < take.estimates.size(); ++n)
        ofBody.push_back(
            take.observations[n].frequency < bodyFreeUpTo
                ? 0
                : std::sqrt(std::max(
                      std::pow(take.observations[n].unexplained, 2) - std::pow(aim * ofUnitAim(n), 2), 0.0)));
    Samples shift = rmsAround(take.observations, ofBody);
    for (std::size_t n = 0; n < shift.size(); ++n)
        shift[n] = reachOf(take.estimates[n].reflection, errorPerUnexplained * shift[n]);
    return shift;
}

Samples unexplainedShift(SolvedTake take, const SurfaceGeometry& geometry) {
    Samples unexplained;
    for (const Observation& o : take.observations)
        unexplained.push_back(o.unexplained);
    Samples shift = rmsAround(take.observations, unexplained);
    for (std::size_t n = 0; n < shift.size(); ++n)
        shift[n] = reachOf(take.estimates[n].reflection,
                           shift[n] * (geometry.reflectedPath() / geometry.directPath()));
    return shift;
}

double uncertaintyAtRandom(Complex reflection, Complex gradient, double uncertainty, double phase) {
    // The error of the reflection factor whose reachOf() is that uncertainty.
    const double error = std::sqrt(std::norm(reflection) + uncertainty) - std::abs(reflection);
    return std::hypot(std::abs(gradient) * error, phase * (std::conj(gradient) * reflection).imag());
}

Samples edgeModelShift(std::span<const SurfaceEstimate> withEdges,
                       std::span<const SurfaceEstimate> asInfinite) {
    Samples shift;
    for (std::size_t n = 0; n < withEdges.size(); ++n)
        shift.push_back(
            reachOf(withEdges[n].reflection,
                    edgeModelError * std::abs(withEdges[n].reflection - asInfinite[n].reflection)));
    return shift;
}

Samples strayWaveShift(SolvedTake take, const SurfaceGeometry& geometry, const SurfaceReader& solver,
                       Hertz probeLimit) {
    const Band treble{std::min(strayFreeBand.low, probeLimit / 2), std::min(strayFreeBand.high, probeLimit)};
    const Spectrum errors = solver.strayWaveErrors(take.observations, geometry, take.estimates, treble);
    Samples shift;
    for (std::size_t n = 0; n < errors.size(); ++n) {
        // Noise makes the level stray too, and is in the uncertainty already.
        const double noise = std::norm(take.estimates[n].sensitivity) * take.observations[n].variance;
        shift.push_back(reachOf(take.estimates[n].reflection,
                                strayMargin * std::sqrt(std::max(std::norm(errors[n]) - noise, 0.0))));
    }
    return shift;
}

Samples unlikeLayerShift(SolvedTake take, const ConstructionFit& fit, double cosine, MetresPerSecond speed) {
    Samples shift;
    for (std::size_t n = 0; n < take.estimates.size(); ++n) {
        const Complex ofLayer = planeWaveReflection({fit.construction, take.observations[n].frequency, speed},
                                                    fit.reaction, cosine);
        // By magnitudes, since a wrong height turns the phase. The fit has followed a part of the error.
        shift.push_back(strayMargin * std::abs(std::norm(take.estimates[n].reflection) - std::norm(ofLayer)));
    }
    return shift;
}

double echoRipple(std::span<const Complex> around, std::size_t width, Complex reflection) {
    const double middle = real(around.size() - 1) / 2;
    Complex level;
    Complex slope;
    double spread = 1e-9;
    for (std::size_t n = 0; n < around.size(); ++n) {
        level += around[n] / real(around.size());
        slope += around[n] * (real(n) - middle);
        spread += (real(n) - middle) * (real(n) - middle);
    }
    Spectrum rest;
    double power = 0;
    for (std::size_t n = 0; n < around.size(); ++n) {
        rest.push_back(around[n] - level - slope / spread * (real(n) - middle));
        power += std::norm(rest.back()) / std::max(real(around.size()) - 2, 1.0);
    }
    width = std::min(width, rest.size());
    double ofMeans = 0;
    for (std::size_t first = 0; first + width <= rest.size(); ++first) {
        const auto part = std::span(rest).subspan(first, width);
        ofMeans +=
            std::norm(std::reduce(part.begin(), part.end()) / real(width)) / real(rest.size() - width + 1);
    }
    // The line has taken about half of the slow ripple's power with it. The fast ripple's power reads as
    // reflection.
    return coverageFactor * std::abs(reflection) * std::sqrt(2 * 2 * ofMeans) + power;
}

} // namespace ambilab::dsp
