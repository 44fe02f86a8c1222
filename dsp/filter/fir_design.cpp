#include "dsp/filter/fir_design.hpp"

#include "dsp/core/statistics.hpp"
#include "dsp/signal/fft.hpp"

#include <algorithm>
#include <bit>

namespace ambilab::dsp {

namespace {

/// Adds the middle of a spectrum's pulse to a filter, and restores the null at 0 Hz that cutting it fills in.
void addTapered(std::span<double> filter, const Spectrum& spectrum, const Samples& taper) {
    const Samples pulse = inverseFft(spectrum);
    const std::size_t middle = filter.size() / 2;
    for (std::size_t n = 0; n < filter.size(); ++n)
        filter[n] += taper[n] * pulse[n < middle ? pulse.size() + n - middle : n - middle];
    const double offset = mean(filter) / mean(taper);
    for (std::size_t n = 0; n < filter.size(); ++n)
        filter[n] -= offset * taper[n];
}

} // namespace

std::size_t defaultTaps(Hertz rate) {
    return 512 * std::bit_ceil(static_cast<std::size_t>(std::ceil(rate.value / 48000)));
}

double butterworthBandPass(Hertz frequency, Band band, Hertz rate) {
    if (frequency <= Hertz{} || frequency >= rate / 2)
        return 0;
    const auto warped = [rate](Hertz f) { return std::tan(pi * (f / rate)); };
    const double w = warped(frequency);
    const double low = warped(band.low);
    const double high = warped(band.high);
    return 1 / std::sqrt(1 + std::pow((w * w - low * high) / (w * (high - low)), 8));
}

FilterMatrix designFilters(const SpectrumMatrix& wanted, std::size_t taps, Band passBand) {
    const FrequencyGrid& grid = wanted.grid();
    if (taps > grid.fftSize)
        throw std::logic_error("designFilters: more taps than the transform holds");
    Samples bandPass(grid.bins());
    Samples flatPart(grid.bins());
    for (std::size_t bin = 0; bin < bandPass.size(); ++bin) {
        bandPass[bin] = butterworthBandPass(grid.frequency(bin), passBand, grid.rate);
        flatPart[bin] = smoothStep((grid.frequency(bin) / passBand.low - 1.2) / 0.8);
    }
    Samples taper(taps, 1.0);
    fade(taper, taps / 3, taps / 3);

    FilterMatrix filters(grid.rate, wanted.rows(), wanted.columns(), taps, taps / 2);
    for (std::size_t o = 0; o < filters.outputs(); ++o)
        for (std::size_t i = 0; i < filters.inputs(); ++i) {
            Spectrum target = wanted.spectrum(o, i);
            std::ranges::transform(target, bandPass, target.begin(), std::multiplies{});
            const std::span<double> filter = filters.filter(o, i);
            addTapered(filter, target, taper);
            // The high-pass is too steep for a short filter, and ripples into the pass band. These passes
            // trade that ripple for a gentler flank.
            for (int pass = 0; pass < 4; ++pass) {
                Spectrum missing = centredSpectrum(filter, filters.delay(), grid.fftSize);
                for (std::size_t bin = 0; bin < missing.size(); ++bin)
                    missing[bin] = (target[bin] - missing[bin]) * flatPart[bin];
                addTapered(filter, missing, taper);
            }
        }
    return filters;
}

} // namespace ambilab::dsp
