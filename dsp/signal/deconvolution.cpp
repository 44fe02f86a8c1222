#include "dsp/signal/deconvolution.hpp"

#include "dsp/core/error.hpp"
#include "dsp/core/statistics.hpp"
#include "dsp/signal/fft.hpp"
#include "dsp/signal/frequency_grid.hpp"

#include <algorithm>

namespace ambilab::dsp {
namespace {

constexpr double inBandFloor = 1e-6;
constexpr double rumbleFloor = 1e-3;

/// The share of the usual regularisation that these recordings need, from 0 to 1. Where the sweep is weak,
/// all that a recording holds beyond the sweep times its overall gain is taken for noise.
double neededShare(const std::vector<Spectrum>& recordings, const Samples& sweepPower, double strongest) {
    const double sweepEnergy = mean(sweepPower);
    Samples recorded(sweepPower.size());
    for (const Spectrum& spectrum : recordings)
        for (std::size_t bin = 0; bin < recorded.size(); ++bin)
            recorded[bin] +=
                spectrum[bin].real() * spectrum[bin].real() + spectrum[bin].imag() * spectrum[bin].imag();
    const double gain = mean(recorded) / sweepEnergy;
    Samples excess;
    for (std::size_t bin = 0; bin < recorded.size(); ++bin)
        if (sweepPower[bin] < rumbleFloor * strongest)
            excess.push_back(std::abs(recorded[bin] - gain * sweepPower[bin]));
    if (gain == 0)
        return 1;
    constexpr double margin = 1e4;
    return std::clamp(margin * median(std::move(excess)) / (gain * inBandFloor * strongest), 1e-16, 1.0);
}

} // namespace

Signal deconvolve(const Signal& recording, const Signal& sweep, std::size_t lead) {
    if (recording.rate != sweep.rate)
        throw InputError("The recording's sample rate is {:g} Hz, but the sweep's is {:g} Hz.",
                         recording.rate.value, sweep.rate.value);
    const std::size_t size = fastFftSize(recording.frames() + std::max(sweep.frames(), lead));
    Spectrum inverse = fft(sweep.channels.at(0), size);
    const Samples power = powerOf(inverse);
    const double strongest = peakOf(power);
    if (strongest == 0)
        throw InputError("The sweep is silent.");

    std::vector<Spectrum> spectra;
    spectra.reserve(recording.channels.size());
    for (const Samples& channel : recording.channels)
        spectra.push_back(fft(channel, size));

    const double scale = strongest * neededShare(spectra, power, strongest);
    const auto lowEdge =
        std::ranges::find_if(power, [&](double p) { return p > strongest / 4; }) - power.begin();
    for (std::size_t bin = 0; bin < inverse.size(); ++bin) {
        const double below = std::max(0.0, 1 - (real(bin) + 1) / (static_cast<double>(lowEdge) + 1));
        inverse[bin] =
            std::conj(inverse[bin]) / (power[bin] + scale * (inBandFloor + rumbleFloor * below * below));
    }

    Signal responses{recording.rate, {}};
    for (Spectrum& spectrum : spectra) {
        // Spelled out, because the library's product checks for NaN and cannot be vectorised.
        std::ranges::transform(spectrum, inverse, spectrum.begin(), [](Complex a, Complex b) {
            return Complex(a.real() * b.real() - a.imag() * b.imag(),
                           a.real() * b.imag() + a.imag() * b.real());
        });
        const Samples circular = inverseFft(spectrum);
        spectrum = {};
        Samples& response = responses.channels.emplace_back();
        response.reserve(lead + recording.frames());
        response.assign(circular.end() - static_cast<std::ptrdiff_t>(lead), circular.end());
        response.insert(response.end(), circular.begin(),
                        circular.begin() + static_cast<std::ptrdiff_t>(recording.frames()));
    }
    return responses;
}

} // namespace ambilab::dsp
