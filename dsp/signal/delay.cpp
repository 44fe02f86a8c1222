#include "dsp/signal/delay.hpp"

#include "dsp/core/statistics.hpp"
#include "dsp/signal/fft.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

namespace ambilab::dsp {

Seconds estimateDelay(std::span<const Complex> cross, const FrequencyGrid& grid, Band band, Seconds reach) {
    const BinRange bins = grid.binsIn(band);
    const double binStep = 2 * pi * grid.frequency(1).value;
    // The correlation at a delay, and the Newton step towards its maximum.
    const auto probe = [&](double delay) {
        const Complex turn = std::polar(1.0, binStep * delay);
        Complex phase = std::polar(1.0, binStep * delay * real(bins.first));
        double value = 0;
        double slope = 0;
        double curvature = 0;
        for (std::size_t bin = bins.first; bin < bins.end; ++bin, phase *= turn) {
            const Complex term = cross[bin] * phase;
            const double omega = binStep * real(bin);
            value += term.real();
            slope -= omega * term.imag();
            curvature += omega * omega * term.real();
        }
        return std::pair{value, curvature > 0 ? slope / curvature : 0.0};
    };
    const double step = 1 / (8 * band.high.value);
    const auto steps = std::lround(reach.value / step);
    double best = 0;
    double bestValue = probe(0).first;
    for (long n = -steps; n <= steps; ++n)
        if (const double value = probe(static_cast<double>(n) * step).first; value > bestValue) {
            bestValue = value;
            best = static_cast<double>(n) * step;
        }
    for (int iteration = 0; iteration < 3; ++iteration)
        best += std::clamp(probe(best).second, -step, step);
    return Seconds{best};
}

Seconds delayPerNeper(const std::vector<Spectrum>& channels, const FrequencyGrid& grid, Band band) {
    // The phase is fitted by a + b·f + c·f·ln f. Orthogonalising the last term against the others leaves c.
    const BinRange bins = grid.binsIn(band);
    Samples phase{0};
    Samples line;
    Samples curve;
    for (std::size_t bin = bins.first; bin < bins.end; ++bin) {
        Complex step;
        for (const Spectrum& channel : channels)
            step += channel[bin] * std::conj(channel[bin - 1]);
        phase.push_back(phase.back() + std::arg(step));
        line.push_back(grid.frequency(bin).value);
        curve.push_back(line.back() * std::log(line.back()));
    }
    const auto dot = [](const Samples& a, const Samples& b) {
        return std::transform_reduce(a.begin(), a.end(), b.begin(), 0.0);
    };
    for (Samples* term : {&line, &curve})
        std::ranges::transform(*term, term->begin(),
                               [middle = mean(*term)](double value) { return value - middle; });
    std::ranges::transform(
        curve, line, curve.begin(),
        [share = dot(curve, line) / dot(line, line)](double c, double l) { return c - share * l; });
    phase.erase(phase.begin());
    return Seconds{-dot(curve, phase) / (2 * pi * dot(curve, curve))};
}

Signal delayed(const Signal& signal, Seconds delay) {
    const FrequencyGrid grid{
        signal.rate,
        fastFftSize(signal.frames() + framesIn(Seconds{std::abs(delay.value)}, signal.rate) + 256)};
    Signal result{signal.rate, {}};
    for (const Samples& channel : signal.channels) {
        Spectrum spectrum = fft(channel, grid.fftSize);
        for (std::size_t bin = 0; bin < spectrum.size(); ++bin)
            spectrum[bin] *= std::polar(1.0, -2 * pi * grid.frequency(bin).value * delay.value);
        result.channels.emplace_back(inverseFft(spectrum)).resize(signal.frames());
    }
    return result;
}

} // namespace ambilab::dsp
