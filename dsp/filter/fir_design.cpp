#include "dsp/filter/fir_design.hpp"

#include "dsp/core/parallel.hpp"
#include "dsp/core/statistics.hpp"
#include "dsp/signal/fft.hpp"
#include "dsp/signal/minimum_phase.hpp"

#include <algorithm>
#include <bit>
#include <functional>
#include <stdexcept>

namespace ambilab::dsp {

namespace {

Samples taperFor(std::size_t taps, std::size_t delay) {
    Samples taper(taps, 1.0);
    fade(taper, delay * 2 / 3, (taps - delay) * 2 / 3);
    return taper;
}

void addPulse(std::span<double> filter, std::size_t delay, const Spectrum& spectrum, const Samples& taper) {
    const Samples pulse = inverseFft(spectrum);
    if (filter.size() > pulse.size())
        throw std::logic_error("a filter has more taps than its transform holds");
    for (std::size_t n = 0; n < filter.size(); ++n)
        filter[n] += taper[n] * pulse[n < delay ? pulse.size() + n - delay : n - delay];
}

FilterMatrix shapedPulses(const SpectrumMatrix& wanted, const Samples& taper, std::size_t delay) {
    FilterMatrix filters(wanted.grid().rate, wanted.rows(), wanted.columns(), taper.size(), delay);
    for (std::size_t o = 0; o < filters.outputs(); ++o)
        for (std::size_t i = 0; i < filters.inputs(); ++i)
            addPulse(filters.filter(o, i), delay, wanted.spectrum(o, i), taper);
    return filters;
}

/// Also restores the null at 0 Hz that cutting the pulse fills in.
void addHighPassedPulse(std::span<double> filter, std::size_t delay, const Spectrum& spectrum,
                        const Samples& taper) {
    addPulse(filter, delay, spectrum, taper);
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

Spectrum withPhase(std::span<const double> magnitudes, Phase phase) {
    return phase == Phase::minimum ? minimumPhase(magnitudes)
                                   : Spectrum(magnitudes.begin(), magnitudes.end());
}

FilterMatrix taperedFilters(const SpectrumMatrix& wanted, std::size_t taps, std::size_t delay) {
    return shapedPulses(wanted, taperFor(taps, delay), delay);
}

FilterMatrix pulsesOf(const SpectrumMatrix& wanted, std::size_t taps, std::size_t delay) {
    return shapedPulses(wanted, Samples(taps, 1.0), delay);
}

FilterMatrix designFilters(const SpectrumMatrix& wanted, std::size_t taps, Band passBand, Phase phase,
                           const std::optional<FrequencyGrid>& finer) {
    const FrequencyGrid grid = finer.value_or(wanted.grid());
    Samples bandPass(grid.bins());
    Samples flatPart(grid.bins());
    for (std::size_t bin = 0; bin < bandPass.size(); ++bin) {
        bandPass[bin] = butterworthBandPass(grid.frequency(bin), passBand, grid.rate);
        flatPart[bin] = smoothStep((grid.frequency(bin) / passBand.low - 1.2) / 0.8);
    }
    const Spectrum shape = withPhase(bandPass, phase);
    const std::size_t delay =
        phase == Phase::linear ? taps / 2 : std::min(taps / 8, framesIn(longestMinimumPhaseDelay, grid.rate));
    const Samples taper = taperFor(taps, delay);
    FilterMatrix filters(grid.rate, wanted.rows(), wanted.columns(), taps, delay);
    const std::size_t count = filters.outputs() * filters.inputs();
    parallelIfMany(count * grid.fftSize, count, [&](std::size_t n) {
        const std::size_t o = n / filters.inputs();
        const std::size_t i = n % filters.inputs();
        SpectrumMatrix entry(wanted.grid(), 1, 1);
        entry.setSpectrum(0, 0, wanted.spectrum(o, i));
        Spectrum target = (finer ? regridded(entry, grid) : entry).spectrum(0, 0);
        std::ranges::transform(target, shape, target.begin(), std::multiplies{});
        const std::span<double> filter = filters.filter(o, i);
        addHighPassedPulse(filter, delay, target, taper);
        // The high-pass is too steep for a short filter, and ripples into the pass band. These passes
        // trade that ripple for a gentler flank.
        for (int pass = 0; pass < 4; ++pass) {
            Spectrum missing = centredSpectrum(filter, filters.delay(), grid.fftSize);
            for (std::size_t bin = 0; bin < missing.size(); ++bin)
                missing[bin] = (target[bin] - missing[bin]) * flatPart[bin];
            addHighPassedPulse(filter, delay, missing, taper);
        }
    });
    return filters;
}

Band defaultPassBandAt(Hertz rate) {
    return {defaultPassBand.low, std::min(defaultPassBand.high, rate * 0.45)};
}

} // namespace ambilab::dsp
