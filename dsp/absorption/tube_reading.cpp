#include "dsp/absorption/tube_reading.hpp"

#include "dsp/absorption/construction_fit.hpp"
#include "dsp/absorption/uncertainty.hpp"
#include "dsp/core/statistics.hpp"

#include <algorithm>

namespace ambilab::dsp {
namespace {

/// A cell's noise is judged from so many neighbours to either side.
constexpr std::size_t noiseReach = 6;
/// What averaging within a cell leaves of α, on takes with nothing wrong.
constexpr double cellError = 0.0003;
/// The empty tube is fitted at about so many frequencies.
constexpr std::size_t fittedCells = 80;

Spectrum reflectionsOf(const Transfer& transfer, const TubeGeometry& tube, TubeAir air,
                       const std::function<Complex(std::size_t)>& error = {}) {
    Spectrum reflections(transfer.size());
    for (std::size_t n = 1; n < transfer.size(); ++n)
        reflections[n] = reflectionInTube(tube, air, transfer[n].frequency,
                                          transfer[n].ratio * (error ? std::exp(error(n)) : 1));
    return reflections;
}

/// A reflection factor is smooth, so what a cell departs from the line through its neighbours is noise.
Samples variancesOf(const Spectrum& reflections, const Transfer& transfer) {
    const std::size_t cells = reflections.size();
    Samples departures(cells);
    for (std::size_t n = 2; n + 1 < cells; ++n) {
        const double share = (transfer[n].frequency - transfer[n - 1].frequency) /
                             (transfer[n + 1].frequency - transfer[n - 1].frequency);
        departures[n] = std::norm(reflections[n] - reflections[n - 1] -
                                  (reflections[n + 1] - reflections[n - 1]) * share) /
                        1.5;
    }
    Samples variances(cells);
    for (std::size_t n = 0; n < cells; ++n) {
        // In the deep bass, noise changes too quickly from cell to cell for the whole reach.
        const std::size_t reach = std::clamp<std::size_t>(n / 4, 1, noiseReach);
        const std::size_t first = n - std::min(n, reach);
        variances[n] = mean(std::span(departures).subspan(first, std::min(n + reach + 1, cells) - first));
    }
    return variances;
}

} // namespace

TubeReading readTube(Transfer transfer, const Samples& mismatchErrors, const TubeGeometry& tube, TubeAir air,
                     const TubeTolerances& tolerances) {
    TubeReading reading{std::move(transfer)};
    const Transfer& cells = reading.transfer;
    reading.reflections = reflectionsOf(cells, tube, air);
    reading.variances = variancesOf(reading.reflections, cells);
    const auto ofMismatch = [&](std::size_t n, double drift) {
        return std::hypot(drift, mismatchErrors.empty() ? 0 : mismatchErrors[n]);
    };
    reading.moved = {
        reflectionsOf(cells, {tube.shape, tube.width, tube.spacing + tolerances.spacing, tube.distance}, air),
        reflectionsOf(cells, {tube.shape, tube.width, tube.spacing, tube.distance + tolerances.distance},
                      air),
        reflectionsOf(cells, tube, {air.speed * (1 + tolerances.speed), air.attenuation}),
        reflectionsOf(cells, tube, {air.speed, air.attenuation + tolerances.attenuation}),
        reflectionsOf(
            cells, tube, air,
            [&](std::size_t n) { return ofMismatch(n, std::log(amplitudeRatio(tolerances.gain))); }),
        reflectionsOf(cells, tube, air,
                      [&](std::size_t n) { return Complex(0, ofMismatch(n, radians(tolerances.phase))); })};
    return reading;
}

TubeBand meanInBand(const TubeReading& reading, Band band) {
    TubeBand mean;
    Samples alphaShifts(reading.moved.size());
    Spectrum shifts(reading.moved.size());
    double alphaNoise = 0;
    double noise = 0;
    double bias = 0;
    const auto [first, end] = cellsIn(band, reading.reflections.size());
    for (std::size_t n = first; n < end; ++n) {
        const double weight = end - first == 1 ? 1
                                               : (std::min(transferCellWidth * (real(n) + 0.5), band.high) -
                                                  std::max(transferCellWidth * (real(n) - 0.5), band.low)) /
                                                     (band.high - band.low);
        const Complex reflection = reading.reflections[n];
        mean.alpha += weight * absorptionOf(reflection);
        mean.reflection += weight * reflection;
        mean.admittance += weight * admittanceFor(reflection);
        for (std::size_t source = 0; source < shifts.size(); ++source) {
            shifts[source] += weight * (reading.moved[source][n] - reflection);
            alphaShifts[source] +=
                weight * (absorptionOf(reading.moved[source][n]) - absorptionOf(reflection));
        }
        alphaNoise += weight * weight * 2 * std::norm(reflection) * reading.variances[n];
        noise += weight * weight * reading.variances[n];
        bias += weight * reading.variances[n];
    }
    const double factor = coverageFactor * coverageFactor;
    mean.uncertainty = factor * alphaNoise + bias * bias + cellError * cellError;
    mean.reflectionUncertainty = factor * noise;
    for (std::size_t source = 0; source < shifts.size(); ++source) {
        mean.uncertainty += alphaShifts[source] * alphaShifts[source];
        mean.reflectionUncertainty += std::norm(shifts[source]);
    }
    mean.uncertainty = std::sqrt(mean.uncertainty);
    mean.reflectionUncertainty = std::sqrt(mean.reflectionUncertainty);
    return mean;
}

EmptyTube examineEmptyTube(const Transfer& transfer, const TubeGeometry& tube, MetresPerSecond speed) {
    const auto meanOf = [&](const EmptyTube& trial, double (*of)(Complex)) {
        const TubeGeometry moved{tube.shape, tube.width, tube.spacing, tube.distance + trial.distanceError};
        const auto [first, end] = cellsIn(workingRange(tube, speed), transfer.size());
        Samples values;
        for (std::size_t n = first; n < end; n += 1 + (end - first) / fittedCells)
            if (transfer[n].coherent > transfer[n].power / 2)
                values.push_back(of(reflectionInTube(moved, {speed * trial.speedFactor, trial.attenuation},
                                                     transfer[n].frequency, transfer[n].ratio)));
        return mean(values);
    };
    // The nodes' frequencies at the two places give the speed and the distance, on ever finer grids.
    constexpr int steps = 5;
    EmptyTube best;
    double least = HUGE_VAL;
    for (const double scale : {1.0, 0.4, 0.1, 0.025}) {
        const EmptyTube centre = best;
        for (int s = -steps; s <= steps; ++s)
            for (int d = -steps; d <= steps; ++d) {
                const EmptyTube trial{centre.speedFactor + 0.015 * scale * s,
                                      centre.distanceError + millimetres(3 * scale * d)};
                const double misfit = meanOf(trial, [](Complex r) { return std::pow(std::arg(r), 2); });
                if (misfit < least) {
                    least = misfit;
                    best = trial;
                }
            }
    }
    best.alpha = meanOf(best, absorptionOf);
    best.attenuation = 2;
    best.attenuation = 1 + best.alpha / (best.alpha - meanOf(best, absorptionOf));
    return best;
}

ConstructionFit fitAtNormalIncidence(std::span<const PlaneReflection> reflections, MetresPerSecond speed,
                                     const ConstructionHints& hints) {
    // The wave of a source so far away is plane.
    const SurfaceGeometry geometry{Metres{1000}, millimetres(1)};
    const Metres depth = geometry.sourceHeight + geometry.microphoneHeight;
    std::vector<Observation> observations;
    for (const auto& [frequency, reflection, variance] : reflections) {
        const double k = wavenumber(frequency, speed);
        observations.push_back({.frequency = frequency,
                                .k = k,
                                .ratio = reflection,
                                .variance = variance,
                                .numerator = {0, {1.0 / pointSource(k, {}, -depth).pressure}},
                                .denominator = {1}});
    }
    return fitConstructions(observations, geometry, speed, {}, hints, Reaction::local).front();
}

} // namespace ambilab::dsp
