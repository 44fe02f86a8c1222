#include "dsp/absorption/hard_plate.hpp"

#include "dsp/core/statistics.hpp"
#include "dsp/signal/delay.hpp"

#include <algorithm>

namespace ambilab::dsp {
namespace {

/// A real plate absorbs up to this much itself, which looks just like a gain.
constexpr double plateOwnAlpha = 0.02;

/// Here a handle of 20 to 40 mm scatters most.
constexpr Band scatteringBand{Hertz{800}, Hertz{8000}};
/// A solved handle of 25 mm moves a plate's α by up to 0.15, and the effect grows with its cross-section.
constexpr double mostBodyEffect = 0.35;
/// Of e, the share that may have been reflected once, and the share by which it differs between two takes.
constexpr double onceReflectedShare = 0.7;
constexpr double scatteringRepeats = 0.1;
/// The scattered sound meets the surface obliquely, where a resonator reflects as at a frequency that is
/// lower by about this share. No reflection factor changes by more than the second constant for that.
constexpr double obliqueDetuning = 0.1;
constexpr double mostObliqueChange = 0.4;

bool scattersAt(Hertz frequency, Hertz probeLimit) {
    return scatteringBand.contains(frequency) && frequency < probeLimit;
}

bool isFitted(SolvedTake plate, Band band, std::size_t n) {
    return band.contains(plate.observations[n].frequency) && plate.estimates[n].converged;
}

/// The first observation from this frequency on, or else the last.
std::size_t observationAt(std::span<const Observation> observations, Hertz frequency) {
    return static_cast<std::size_t>(std::ranges::lower_bound(observations.begin(), observations.end() - 1,
                                                             frequency, {}, &Observation::frequency) -
                                    observations.begin());
}

} // namespace

Metres plateHeightError(SolvedTake plate, Band band, double cosine, MetresPerSecond speed) {
    if (!(band.low < band.high))
        return {};
    const FrequencyGrid grid{Hertz{16000}, 1600};
    Spectrum phases(grid.bins());
    for (std::size_t n = 0; n < plate.estimates.size(); ++n)
        if (isFitted(plate, band, n))
            phases[grid.nearestBin(plate.observations[n].frequency)] =
                std::polar(1.0, std::arg(plate.estimates[n].reflection));
    return Metres{estimateDelay(phases, grid, band, milliseconds(0.2)).value * speed.value / (2 * cosine)};
}

double plateGain(SolvedTake plate, Band band) {
    double wanted = 0;
    double got = 1e-12;
    for (std::size_t n = 0; n < plate.estimates.size(); ++n)
        if (isFitted(plate, band, n)) {
            const Complex slope = plate.estimates[n].sensitivity * plate.observations[n].ratio;
            wanted += (std::conj(slope) * (1.0 - plate.estimates[n].reflection)).real();
            got += std::norm(slope);
        }
    return std::clamp(1 + wanted / got, 0.5, 2.0);
}

Samples plateShift(SolvedTake plate, SolvedTake sample) {
    Samples shift;
    for (std::size_t n = 0; n < sample.estimates.size(); ++n) {
        const Complex ofPlate =
            plate.estimates[observationAt(plate.observations, sample.observations[n].frequency)].reflection;
        shift.push_back(std::norm(sample.estimates[n].reflection) *
                        (1 / std::max(std::norm(ofPlate), 0.01) - 1));
    }
    return shift;
}

Samples plateAbsorptionShift(SolvedTake sample) {
    // Near a resonance, a gain moves α by more than it does on a hard surface.
    Samples shift = gainShift(sample, plateOwnAlpha / 2);
    for (std::size_t n = 0; n < shift.size(); ++n)
        shift[n] = std::max(std::abs(shift[n]), std::norm(sample.estimates[n].reflection) * plateOwnAlpha);
    return shift;
}

BodyScattering::BodyScattering(std::span<const Observation> plate, const SurfaceGeometry& geometry,
                               Hertz lowest) {
    for (const Observation& o : plate) {
        const SurfaceEstimate mirror = invert(o, geometry, FieldModel::mirrorSource);
        frequencies.push_back(o.frequency);
        excess.push_back(mirror.converged && o.frequency >= lowest ? mirror.reflection - 1.0 : 0);
    }
}

Complex BodyScattering::at(Hertz frequency) const {
    const auto n = static_cast<std::size_t>(
        std::lower_bound(frequencies.begin() + 1, frequencies.end() - 1, frequency) - frequencies.begin());
    const double share =
        std::clamp((frequency - frequencies[n - 1]) / (frequencies[n] - frequencies[n - 1]), 0.0, 1.0);
    return excess[n - 1] + (excess[n] - excess[n - 1]) * share;
}

double BodyScattering::strength(Hertz probeLimit) const {
    Samples sizes;
    for (std::size_t n = 0; n < excess.size(); ++n)
        if (scattersAt(frequencies[n], probeLimit))
            sizes.push_back(std::abs(excess[n]));
    return std::sqrt(meanSquare(sizes));
}

void BodyScattering::removeFrom(std::span<Observation> observations, const SurfaceGeometry& geometry) const {
    for (Observation& o : observations) {
        const Complex seen = invert(o, geometry, FieldModel::mirrorSource).reflection;
        // The root of R + R²·e = seen that lies near it.
        const Complex strength = 2.0 * seen / (1.0 + std::sqrt(1.0 + 4.0 * at(o.frequency) * seen));
        o.ratio = o.predict(
            geometry, [&](Metres depth) { return pointSource(o.k, geometry.offset, -depth) * strength; });
    }
}

Samples BodyScattering::remainingShift(SolvedTake sample, Metres heightTolerance) const {
    Samples shift;
    for (std::size_t n = 0; n < sample.estimates.size(); ++n) {
        const Observation& o = sample.observations[n];
        const Complex r = sample.estimates[n].reflection;
        // e is a sum of waves that cancel at some frequencies, where each is as uncertain as beside them.
        double size = 0;
        for (const double factor : {0.75, 0.87, 1.0, 1.15, 1.33})
            size += std::norm(at(o.frequency * factor)) / 5;
        shift.push_back(reachOf(
            r, std::sqrt(size) *
                   std::hypot(onceReflectedShare * std::abs(r - r * r),
                              std::min(obliqueDetuning * reflectionSlope(sample, n), mostObliqueChange),
                              (scatteringRepeats + o.k * heightTolerance.value) * std::norm(r))));
    }
    return shift;
}

Samples mostBodyShift(std::span<const Observation> plate) {
    Samples shift;
    for (const Observation& o : plate)
        shift.push_back(mostBodyEffect * bodyOnset(o.frequency));
    return shift;
}

double meanAlphaInTreble(SolvedTake plate, Hertz probeLimit) {
    Samples alphas;
    for (std::size_t n = 0; n < plate.estimates.size(); ++n)
        if (scattersAt(plate.observations[n].frequency, probeLimit))
            alphas.push_back(absorptionOf(plate.estimates[n].reflection));
    return mean(alphas);
}

} // namespace ambilab::dsp
