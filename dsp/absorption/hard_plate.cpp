#include "dsp/absorption/hard_plate.hpp"

#include "dsp/signal/delay.hpp"

#include <algorithm>

namespace ambilab::dsp {
namespace {

/// A real plate absorbs up to this much itself, which looks just like a gain.
constexpr double plateOwnAlpha = 0.02;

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

Samples plateAbsorptionShift(std::span<const SurfaceEstimate> sample) {
    Samples shift;
    for (const SurfaceEstimate& estimate : sample)
        shift.push_back(std::norm(estimate.reflection) * plateOwnAlpha);
    return shift;
}

} // namespace ambilab::dsp
