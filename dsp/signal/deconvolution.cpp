#include "dsp/signal/deconvolution.hpp"

#include "dsp/core/error.hpp"
#include "dsp/core/large_pages.hpp"
#include "dsp/core/parallel.hpp"
#include "dsp/core/statistics.hpp"
#include "dsp/signal/fft.hpp"
#include "dsp/signal/frequency_grid.hpp"

#include <algorithm>
#include <array>
#include <functional>

namespace ambilab::dsp {
namespace {

constexpr double inBandFloor = 1e-6;
constexpr double rumbleFloor = 1e-3;

template <class Real>
double powerIn(std::complex<Real> bin) {
    return std::norm(Complex(bin));
}

} // namespace

template <class Real>
SweepInverse<Real>::SweepInverse(std::span<const double> sweep, std::size_t minimumSize)
    : transform(minimumSize) {
    Samples room;
    const std::span<const Complex> exact = transform.forward(sweep, room);
    resizeLarge(bins, exact.size());
    for (std::size_t place = 0; place < bins.size(); ++place) {
        bins[place] = static_cast<std::complex<Real>>(exact[place]);
        strongest = std::max(strongest, powerIn(exact[place]));
        energy += powerIn(exact[place]);
    }
    if (strongest == 0)
        throw InputError("The sweep is silent.");
    // A median is known well enough from so many values.
    for (std::size_t place = 0; place < exact.size(); place += 1 + exact.size() / (1U << 18))
        if (powerIn(exact[place]) < rumbleFloor * strongest)
            weak.emplace_back(place, powerIn(exact[place]));
    lowEdge = bins.size();
    transform.forEachBin([&](std::size_t place, std::size_t bin) {
        if (bin < lowEdge && powerIn(bins[place]) > strongest / 4)
            lowEdge = bin;
    });
}

/// Where the sweep is weak, all that the recordings hold beyond the sweep times their overall gain is taken
/// for noise.
template <class Real>
double SweepInverse<Real>::neededShare(std::span<const std::span<Complex>> recorded) const {
    double gain = 0;
    for (const std::span<Complex> spectrum : recorded)
        gain += meanSquare({reinterpret_cast<const double*>(spectrum.data()), 2 * bins.size()}) *
                real(2 * bins.size()) / energy;
    if (gain == 0)
        return 1;
    Samples excess;
    for (const auto& [place, played] : weak) {
        double power = 0;
        for (const std::span<Complex> spectrum : recorded)
            power += powerIn(spectrum[place]);
        excess.push_back(std::abs(power - gain * played));
    }
    constexpr double margin = 1e4;
    return std::clamp(margin * median(std::move(excess)) / (gain * inBandFloor * strongest), 1e-16, 1.0);
}

template <class Real>
void SweepInverse<Real>::apply(std::span<const std::span<Complex>> recorded, double share) const {
    const double perBin = 1 / real(lowEdge + 1);
    const double gain = 1 / real(transform.size());
    const auto factorAt = [&](std::size_t place, std::size_t bin) {
        const double rumble = bin < lowEdge ? 1 - real(bin + 1) * perBin : 0;
        const Complex played(bins[place]);
        return std::conj(played) *
               (gain / (powerIn(played) + strongest * share * (inBandFloor + rumbleFloor * rumble * rumble)));
    };
    if (recorded.size() == 1)
        return transform.forEachBin(
            [&](std::size_t place, std::size_t bin) { recorded[0][place] *= factorAt(place, bin); });
    // One division serves all channels.
    Spectrum factors(bins.size());
    transform.forEachBin([&](std::size_t place, std::size_t bin) { factors[place] = factorAt(place, bin); });
    for (const std::span<Complex> spectrum : recorded)
        std::ranges::transform(spectrum, factors, spectrum.begin(), std::multiplies{});
}

Signal deconvolve(const Signal& recording, const Signal& sweep, std::size_t lead) {
    if (recording.rate != sweep.rate)
        throw InputError("The recording's sample rate is {:g} Hz, but the sweep's is {:g} Hz.",
                         recording.rate.value, sweep.rate.value);
    const SweepInverse<double> inverse(sweep.channels.at(0),
                                       fastFftSize(recording.frames() + std::max(sweep.frames(), lead)));
    const std::size_t channels = recording.channels.size();
    const std::size_t values = channels * inverse.transform.size();
    Signal responses = silence(recording.rate, channels, 0);
    std::vector<std::span<Complex>> spectra(channels);
    // Delayed by the lead, the recording gives a response whose negative time comes first.
    parallelIfMany(values, channels, [&](std::size_t c) {
        spectra[c] = inverse.transform.forward(recording.channels[c], responses.channels[c], lead);
    });
    inverse.apply(spectra, inverse.neededShare(spectra));
    parallelIfMany(values, channels, [&](std::size_t c) {
        inverse.transform.backward(responses.channels[c]);
        responses.channels[c].resize(lead + recording.frames());
    });
    return responses;
}

Deconvolver::Deconvolver(std::span<const double> sweep, std::size_t recordingFrames)
    : frames(recordingFrames), inverse(sweep, frames + sweep.size()) {}

void Deconvolver::findResponse(std::span<const double> recording, Samples& response) const {
    const std::array spectrum{inverse.transform.forward(recording, response, lead())};
    inverse.apply(spectrum, inverse.neededShare(spectrum));
    inverse.transform.backward(response);
}

} // namespace ambilab::dsp
