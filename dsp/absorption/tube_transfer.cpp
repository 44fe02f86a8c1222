#include "dsp/absorption/tube_transfer.hpp"

#include "dsp/absorption/uncertainty.hpp"
#include "dsp/core/statistics.hpp"
#include "dsp/signal/fft.hpp"
#include "dsp/signal/frequency_grid.hpp"

#include <algorithm>

namespace ambilab::dsp {
namespace {

/// Noise is cut off at both ends, and is faded over this share of its length.
constexpr std::size_t fadedShare = 50;
/// Microphones differ smoothly, so their mismatch is fitted by a line over this share of each frequency,
/// and over this many cells at least, to either side.
constexpr double mismatchReach = 0.12;
constexpr std::size_t leastMismatchReach = 5;
/// No cell counts as better than this, so that a few do not outweigh all others.
constexpr double leastIncoherence = 1e-5;

double incoherenceOf(const TransferCell& cell) {
    return cell.coherent > 0 ? std::max(cell.power / cell.coherent - 1, leastIncoherence) : HUGE_VAL;
}

/// How far complex logarithms lie from one real constant, as the median.
double distanceFromAGain(const Spectrum& logarithms) {
    Samples values;
    for (const Complex value : logarithms)
        values.push_back(value.real());
    const double gain = median(values);
    for (std::size_t n = 0; n < values.size(); ++n)
        values[n] = std::abs(logarithms[n] - gain);
    return median(values);
}

} // namespace

Transfer transferBetween(const Signal& recording, Hertz highest, NoiseIn noise) {
    const FrequencyGrid grid{recording.rate, fastFftSize(recording.frames())};
    std::array<Spectrum, 2> spectra;
    for (std::size_t c = 0; c < spectra.size(); ++c) {
        Samples channel = recording.channels.at(c);
        fade(channel, channel.size() / fadedShare, channel.size() / fadedShare);
        spectra[c] = fft(channel, grid.fftSize);
    }
    Transfer cells(static_cast<std::size_t>(highest / transferCellWidth) + 2);
    const double binsPerCell = transferCellWidth / grid.frequency(1);
    for (std::size_t n = 0; n < cells.size(); ++n) {
        const auto binAt = [&](double cell) {
            return std::min(static_cast<std::size_t>(std::ceil(std::max(cell, 0.0) * binsPerCell)),
                            grid.bins());
        };
        double first = 0;
        double second = 0;
        double moment = 0;
        Complex cross;
        for (std::size_t bin = binAt(real(n) - 0.5); bin < binAt(real(n) + 0.5); ++bin) {
            const double a = std::norm(spectra[0][bin]);
            const double b = std::norm(spectra[1][bin]);
            first += a;
            second += b;
            moment += (noise == NoiseIn::both ? a + b : a) * grid.frequency(bin).value;
            cross += spectra[1][bin] * std::conj(spectra[0][bin]);
        }
        cells[n] = {transferCellWidth * real(n), 1, second};
        if (!(std::norm(cross) > 0))
            continue;
        // With noise in both, the principal axis has no bias where one microphone stands in a node.
        const double ofNoise = (first + second) / 2 - std::hypot((first - second) / 2, std::abs(cross));
        cells[n] = {Hertz{moment / (noise == NoiseIn::both ? first + second : first)},
                    cross / (noise == NoiseIn::both ? first - ofNoise : first), second,
                    std::norm(cross) / first};
    }
    return cells;
}

Transfer quotientOf(Transfer nearer, const Transfer& farther) {
    for (std::size_t n = 0; n < nearer.size(); ++n) {
        nearer[n].ratio /= farther[n].ratio;
        nearer[n].coherent *= farther[n].power > 0 ? farther[n].coherent / farther[n].power : 0;
    }
    return nearer;
}

std::pair<std::size_t, std::size_t> cellsIn(Band band, std::size_t cells) {
    const auto cellOf = [](Hertz frequency) {
        return static_cast<std::size_t>(std::lround(frequency / transferCellWidth));
    };
    return {std::min(cellOf(band.low), cells - 1), std::min(cellOf(band.high) + 1, cells)};
}

double coherenceIn(const Transfer& transfer, Band band) {
    Samples shares;
    const auto [first, end] = cellsIn(band, transfer.size());
    for (std::size_t n = first; n < end; ++n)
        shares.push_back(transfer[n].power > 0 ? transfer[n].coherent / transfer[n].power : 0);
    // The median, since a cell in which one microphone stands in a node is incoherent and does no harm.
    return median(shares);
}

Mismatch mismatchOf(const Transfer& straight, const Transfer& exchanged, const TubeGeometry& tube,
                    MetresPerSecond speed) {
    const std::size_t cells = straight.size();
    Spectrum logarithms(cells);
    Samples weights(cells);
    for (std::size_t n = 1; n < cells; ++n) {
        logarithms[n] = std::log(straight[n].ratio * exchanged[n].ratio) / 2.0;
        weights[n] = 1 / (incoherenceOf(straight[n]) + incoherenceOf(exchanged[n]));
    }
    Mismatch mismatch{Spectrum(cells, 1), Samples(cells, 1)};
    for (std::size_t n = 1; n < cells; ++n) {
        const std::size_t reach =
            std::max(static_cast<std::size_t>(mismatchReach * real(n)), leastMismatchReach);
        const std::size_t first = n > reach ? n - reach : 1;
        const std::size_t end = std::min(n + reach + 1, cells);
        const auto sumOf = [&](auto term) {
            decltype(term(first)) sum{};
            for (std::size_t m = first; m < end; ++m)
                sum += weights[m] * term(m);
            return sum;
        };
        const double total = sumOf([](std::size_t) { return 1.0; });
        const double middle = sumOf([](std::size_t m) { return real(m); }) / total;
        const double breadth = sumOf([&](std::size_t m) { return std::pow(real(m) - middle, 2); });
        if (!(breadth > 0))
            continue;
        const Complex mean = sumOf([&](std::size_t m) { return logarithms[m]; }) / total;
        const Complex slope =
            sumOf([&](std::size_t m) { return logarithms[m] * (real(m) - middle); }) / breadth;
        const auto line = [&](std::size_t m) { return mean + slope * (real(m) - middle); };
        const double scatter =
            sumOf([&](std::size_t m) { return std::norm(logarithms[m] - line(m)); }) / real(end - first);
        mismatch.factors[n] = std::exp(line(n));
        mismatch.errors[n] =
            coverageFactor * std::sqrt(scatter / 2 * (1 / total + std::pow(real(n) - middle, 2) / breadth));
    }
    // The root leaves the sign open, and one microphone may invert.
    if (isInverted(withoutMismatch(straight, mismatch), tube, speed))
        for (Complex& factor : mismatch.factors)
            factor = -factor;
    return mismatch;
}

bool lacksExchange(const Transfer& straight, const Transfer& exchanged, Band range) {
    Spectrum products;
    Spectrum quotients;
    const auto [first, end] = cellsIn(range, straight.size());
    for (std::size_t n = first; n < end; ++n) {
        products.push_back(std::log(straight[n].ratio * exchanged[n].ratio));
        quotients.push_back(std::log(straight[n].ratio / exchanged[n].ratio));
    }
    return distanceFromAGain(quotients) < distanceFromAGain(products);
}

bool isInverted(const Transfer& transfer, const TubeGeometry& tube, MetresPerSecond speed) {
    // Over a hard sample, a node lies between the microphones in up to half of these cells.
    const Hertz lowest = workingRange(tube, speed).low;
    Samples cosines;
    const auto [first, end] = cellsIn({lowest * 0.5, lowest * 2.5}, transfer.size());
    for (std::size_t n = first; n < end; ++n)
        cosines.push_back(std::cos(std::arg(transfer[n].ratio)));
    return mean(cosines) < -0.1;
}

Transfer withoutMismatch(Transfer transfer, const Mismatch& mismatch) {
    for (std::size_t n = 0; n < transfer.size(); ++n)
        transfer[n].ratio /= mismatch.factors[n];
    return transfer;
}

} // namespace ambilab::dsp
