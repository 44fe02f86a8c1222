#include "dsp/absorption/uncertainty.hpp"

#include "dsp/absorption/materials.hpp"

#include <algorithm>
#include <numeric>

namespace ambilab::dsp {
namespace {

/// The other reading has an error of its own, of up to this share of the difference.
constexpr double otherReadingsError = 0.1;
/// At this misfit, a layer's dependence on angle is no better than none.
constexpr double uselessMisfit = 0.04;
/// At a framed layer's sideways resonances the local reading is wild, and no measure of what the angle does.
constexpr double largestAngleEffect = 0.25;
/// A size that is 1 cm wrong, or a probe 3 cm off the middle, changes what the edges do by about this share.
constexpr double edgeModelError = 0.1;
/// An edge's wave is not quite the grazing wave that it is taken for. On simulated tiles and panels, the
/// error that it causes is up to so many times the estimate.
constexpr double strayMargin = 2.2;
/// Here edges are weak, and a probe's model holds well.
constexpr Band strayFreeBand{Hertz{1500}, Hertz{6000}};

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
                        double misfit) {
    Samples shifts = otherReadingShift(estimates, local);
    for (double& shift : shifts)
        shift = std::min(std::abs(shift), largestAngleEffect) *
                std::min(otherReadingsError + misfit / uselessMisfit, 1.0);
    return shifts;
}

Samples edgeModelShift(std::span<const SurfaceEstimate> withEdges,
                       std::span<const SurfaceEstimate> asEndless) {
    Samples shift;
    for (std::size_t n = 0; n < withEdges.size(); ++n)
        shift.push_back(reachOf(withEdges[n].reflection, edgeModelError * std::abs(withEdges[n].reflection -
                                                                                   asEndless[n].reflection)));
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
