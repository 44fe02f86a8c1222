#include "dsp/listening/binaural.hpp"

#include "dsp/core/error.hpp"
#include "dsp/core/statistics.hpp"
#include "dsp/filter/fir_design.hpp"
#include "dsp/signal/fft.hpp"
#include "dsp/signal/minimum_phase.hpp"
#include "dsp/signal/resampling.hpp"
#include "dsp/signal/time_window.hpp"
#include "dsp/spatial/array_response.hpp"
#include "dsp/spatial/harmonics.hpp"

#include <algorithm>
#include <bit>
#include <numeric>

namespace ambilab::dsp {

namespace {

/// A head as the designs need it: in time with its mean arrival, and with weights that undo its grid's uneven
/// density.
struct HeadSpectra {
    explicit HeadSpectra(const Head& head) {
        const Hertz rate = head.ears[0].rate;
        delay = framesIn(milliseconds(1.4), rate);
        taps = std::bit_ceil(head.ears[0].frames() + delay);
        Samples arrivals;
        for (const Signal& ear : head.ears)
            for (const Samples& response : ear.channels)
                arrivals.push_back(real(findDirectSound({rate, {response}})));
        responses = {{rate, 2 * taps}, 2, head.directions.size()};
        const auto origin = static_cast<std::size_t>(median(arrivals));
        for (std::size_t ear = 0; ear < 2; ++ear)
            for (std::size_t d = 0; d < head.directions.size(); ++d)
                responses.setSpectrum(ear, d, centredSpectrum(head.ears[ear].channels[d], origin, 2 * taps));

        const std::vector<Vector> units = unitVectors(head.directions);
        const double sharpness = std::min(real(units.size()) / 10, 60.0);
        for (const Vector& unit : units) {
            double density = 0;
            for (const Vector& other : units)
                density += std::exp(sharpness * (unit.dot(other) - 1));
            weights.push_back(1 / density);
        }
        const double total = std::reduce(weights.begin(), weights.end());
        for (double& weight : weights)
            weight /= total;
    }

    SpectrumMatrix responses; ///< Ears × directions.
    Samples weights;
    std::size_t taps;
    std::size_t delay;
};

/// The few frames before the mean arrival belong to the nearer ear's response, so no converter may remove
/// them.
FilterMatrix earFilters(const SpectrumMatrix& wanted, const HeadSpectra& head) {
    return {taperedFilters(wanted, head.taps, head.delay).packed(), wanted.columns(), 0};
}

/// Harmonics × directions, on a grid of no consequence.
SpectrumMatrix sampledHarmonics(std::span<const Direction> directions, int order) {
    return idealResponse(order, directions, {}, {Hertz{1}, 2});
}

} // namespace

Head resampled(Head head, Hertz rate) {
    // The resampler rings before a pulse, so each response gets room for that.
    for (Signal& ear : head.ears)
        if (ear.rate != rate)
            ear = resampledResponses(excerpt(ear, -32, ear.frames() + 32), rate);
    return head;
}

FilterMatrix magnitudeLeastSquares(const Head& head, int order) {
    const HeadSpectra spectra(head);
    const FrequencyGrid& grid = spectra.responses.grid();
    const SpectrumMatrix patterns = sampledHarmonics(head.directions, order);
    SpectrumMatrix weighted = patterns;
    weighted.scale([&](std::size_t, std::size_t, std::size_t d) { return spectra.weights[d]; });
    // The ridge settles the directions that the head lacks, usually those from below.
    const SpectrumMatrix inverse =
        solveNormalEquations(timesAdjoint(weighted, patterns), transposed(weighted), Samples(2, 3e-4));

    SpectrumMatrix decoder(grid, 2, patterns.rows());
    const Hertz crossover{600.0 * (order + 1)};
    for (std::size_t bin = 0; bin < grid.bins(); ++bin)
        for (std::size_t ear = 0; ear < 2; ++ear)
            for (std::size_t d = 0; d < head.directions.size(); ++d) {
                Complex target = spectra.responses(bin, ear, d);
                if (grid.frequency(bin) > crossover) {
                    const Complex previous = decoder.rowTimes(bin - 1, ear, patterns.column(0, d));
                    target = previous * std::sqrt(std::norm(target) / (std::norm(previous) + 1e-30));
                }
                for (std::size_t h = 0; h < patterns.rows(); ++h)
                    decoder(bin, ear, h) += target * inverse(0, d, h).real();
            }
    return earFilters(decoder, spectra);
}

FilterMatrix virtualLoudspeakers(const Head& head, std::span<const Direction> loudspeakers, int order) {
    const HeadSpectra spectra(head);
    const FrequencyGrid& grid = spectra.responses.grid();
    std::vector<std::size_t> nearest;
    std::vector<Direction> actual;
    for (const Direction& wanted : loudspeakers) {
        const auto found = std::ranges::min_element(head.directions, {},
                                                    [&](Direction d) { return angleBetween(d, wanted); });
        nearest.push_back(found - head.directions.begin());
        actual.push_back(*found);
    }
    // The feeds that give the sound field back at the centre.
    SpectrumMatrix patterns = sampledHarmonics(actual, order);
    patterns.scale([](std::size_t, std::size_t h, std::size_t) { return orderOf(h) <= 1 ? 1.0 : 0.0; });
    const SpectrumMatrix feeds =
        solveNormalEquations(timesAdjoint(patterns, patterns), transposed(patterns), Samples(2, 0.01));
    SpectrumMatrix decoder = spectra.responses.selectColumns(nearest) * regridded(feeds, grid);

    const SpectrumMatrix all = sampledHarmonics(head.directions, order);
    Samples natural(grid.bins());
    Samples rendered(grid.bins());
    for (std::size_t bin = 0; bin < grid.bins(); ++bin)
        for (std::size_t ear = 0; ear < 2; ++ear)
            for (std::size_t d = 0; d < head.directions.size(); ++d) {
                natural[bin] += spectra.weights[d] * std::norm(spectra.responses(bin, ear, d));
                rendered[bin] += spectra.weights[d] * std::norm(decoder.rowTimes(bin, ear, all.column(0, d)));
            }
    Samples gains = smoothOverOctaves(natural, 1.0 / 3);
    std::ranges::transform(
        gains, smoothOverOctaves(rendered, 1.0 / 3), gains.begin(),
        [](double wanted, double got) { return std::min(std::sqrt(wanted / (got + 1e-30)), 10.0); });
    const auto equaliser = minimumPhase(gains);
    decoder.scale([&](std::size_t bin, std::size_t, std::size_t) { return equaliser[bin]; });
    return earFilters(decoder, spectra);
}

FilterMatrix virtualPair(Direction aim, Degrees spread, double patternCoefficient, int order, Hertz rate) {
    requireRange("The pattern coefficient", patternCoefficient, 0, 1);
    Samples gains;
    for (const double side : {0.5, -0.5}) {
        Samples weights = virtualMicrophone(
            directionOf(onMicrophone(Direction{spread * side, {}}.unitVector(), aim)), patternCoefficient);
        weights.resize(harmonicCount(order));
        gains.insert(gains.end(), weights.begin(), weights.end());
    }
    return gainMatrix(rate, 2, gains);
}

FilterMatrix headphoneEqualiser(const MagnitudeCurve& response, Hertz rate) {
    const std::size_t taps = 2 * defaultTaps(rate);
    const FrequencyGrid grid{rate, 4 * taps};
    Samples gains(grid.bins());
    for (std::size_t bin = 0; bin < gains.size(); ++bin)
        gains[bin] = amplitudeRatio(
            std::min(response.at(Hertz{1000}) - response.at(grid.frequency(bin)), Decibels{12}));
    SpectrumMatrix wanted(grid, 2, 2);
    for (std::size_t ear = 0; ear < 2; ++ear)
        wanted.setSpectrum(ear, ear, minimumPhase(gains));
    return taperedFilters(wanted, taps, 0);
}

} // namespace ambilab::dsp
