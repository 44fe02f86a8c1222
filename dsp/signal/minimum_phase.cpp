#include "dsp/signal/minimum_phase.hpp"

#include "dsp/core/statistics.hpp"
#include "dsp/signal/fft.hpp"

#include <algorithm>
#include <utility>

namespace ambilab::dsp {

Spectrum minimumPhase(std::span<const double> magnitudes) {
    const double floor = 1e-5 * peakOf(magnitudes) + 1e-300;
    Spectrum logarithm(magnitudes.size());
    std::ranges::transform(magnitudes, logarithm.begin(),
                           [floor](double m) { return std::log(std::max(m, floor)); });
    Samples cepstrum = inverseFft(logarithm);
    const std::size_t half = cepstrum.size() / 2;
    for (std::size_t n = 1; n < half; ++n)
        cepstrum[n] += std::exchange(cepstrum[cepstrum.size() - n], 0);
    Spectrum spectrum = fft(cepstrum, cepstrum.size());
    for (Complex& bin : spectrum)
        bin = std::exp(bin);
    return spectrum;
}

} // namespace ambilab::dsp
