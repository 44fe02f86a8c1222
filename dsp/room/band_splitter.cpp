#include "dsp/room/band_splitter.hpp"

#include "dsp/signal/fft.hpp"

#include <algorithm>

namespace ambilab::dsp {

namespace {

/// The frequency of the low-pass prototype, whose response is 1 / ((1 + s)(1 + s + s²)).
double prototypeFrequency(Hertz frequency, Band edges) {
    const double f = std::max(frequency.value, 1e-3);
    return (f - edges.low.value * edges.high.value / f) / (edges.high - edges.low).value;
}

double powerGainAt(double prototype) {
    const double cube = prototype * prototype * prototype;
    return 1 / (1 + cube * cube);
}

} // namespace

BandSplitter::BandSplitter(std::span<const double> samples, Hertz rate)
    : grid{rate, fastFftSize(samples.size() + framesIn(Seconds{0.4}, rate))},
      spectrum(fft(samples, grid.fftSize)) {}

Samples BandSplitter::in(Band edges) const {
    Spectrum band(spectrum.size());
    for (std::size_t bin = 0; bin < band.size(); ++bin) {
        // Spelled out, because the library's quotient and product take most of a survey's time.
        const double x = prototypeFrequency(grid.frequency(bin), edges);
        const double gain = powerGainAt(x);
        const double re = (1 - 2 * x * x) * gain;
        const double im = (x * x - 2) * x * gain;
        const Complex value = spectrum[bin];
        band[bin] = {value.real() * re - value.imag() * im, value.real() * im + value.imag() * re};
    }
    return inverseFft(band);
}

double BandSplitter::energyIn(Band edges) const {
    double sum = 0;
    for (std::size_t bin = 0; bin < spectrum.size(); ++bin)
        sum += (bin == 0 || bin + 1 == spectrum.size() ? 1 : 2) * std::norm(spectrum[bin]) *
               powerGainAt(prototypeFrequency(grid.frequency(bin), edges));
    return sum / real(grid.fftSize);
}

double BandSplitter::shareWithin(Band edges) const {
    double within = 0;
    double all = 1e-300;
    for (std::size_t bin = 0; bin < spectrum.size(); ++bin) {
        const Hertz frequency = grid.frequency(bin);
        const double energy = std::norm(spectrum[bin]) * powerGainAt(prototypeFrequency(frequency, edges));
        all += energy;
        within += edges.contains(frequency) ? energy : 0;
    }
    return within / all;
}

Samples BandSplitter::correlationWith(const BandSplitter& other, Band edges) const {
    Spectrum cross(spectrum.size());
    for (std::size_t bin = 0; bin < cross.size(); ++bin)
        cross[bin] = std::conj(spectrum[bin]) * other.spectrum.at(bin) *
                     powerGainAt(prototypeFrequency(grid.frequency(bin), edges));
    return inverseFft(cross);
}

std::span<const double> stretchOf(const Samples& samples, Hertz rate, std::size_t origin, Seconds from,
                                  Seconds to) {
    const std::size_t end = std::min(origin + framesIn(to, rate), samples.size());
    const std::size_t first = std::min(origin + framesIn(from, rate), end);
    return std::span(samples).subspan(first, end - first);
}

} // namespace ambilab::dsp
