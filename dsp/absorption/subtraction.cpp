#include "dsp/absorption/subtraction.hpp"

#include "dsp/signal/delay.hpp"
#include "dsp/signal/fft.hpp"

#include <algorithm>
#include <utility>

namespace ambilab::dsp {
namespace {

constexpr Seconds adrienneRise = milliseconds(0.5);
constexpr Seconds flatBeforePeak = milliseconds(0.2);
/// Here a loudspeaker's pulse is short, and a small one still radiates it evenly.
constexpr Band alignedBand{Hertz{500}, Hertz{10000}};
/// A reflection's pulse begins this long before its peak.
constexpr Seconds reflectionLead = milliseconds(0.25);

/// From 0 to 1 as `position` goes from 0 to 1.
double blackmanHarrisFlank(double position) {
    if (position <= 0 || position >= 1)
        return position <= 0 ? 0 : 1;
    return 0.35875 - 0.48829 * std::cos(pi * position) + 0.14128 * std::cos(2 * pi * position) -
           0.01168 * std::cos(3 * pi * position);
}

/// Under a window on the peak that comes `delay` after frame `origin`.
Spectrum underAdrienne(Samples samples, std::size_t origin, Seconds delay, Seconds length,
                       const FrequencyGrid& grid) {
    for (std::size_t n = 0; n < samples.size(); ++n)
        samples[n] *= adrienneWindow(Seconds{(real(n) - real(origin)) / grid.rate.value} - delay, length);
    return centredSpectrum(samples, origin, grid.fftSize);
}

} // namespace

double adrienneWindow(Seconds time, Seconds length) {
    return blackmanHarrisFlank((time + flatBeforePeak + adrienneRise) / adrienneRise) *
           blackmanHarrisFlank((length - time) / ((length + flatBeforePeak) * 0.3));
}

SeparatedWaves separateWaves(const PressureResponse& freeField, const PressureResponse& sample,
                             Seconds reflectionDelay, Seconds length, const FrequencyGrid& grid) {
    const Seconds margin = milliseconds(4);
    const std::size_t origin = framesIn(margin, grid.rate);
    const auto cut = [&](const PressureResponse& response) {
        return excerpt(response.signal,
                       static_cast<std::ptrdiff_t>(response.direct) - static_cast<std::ptrdiff_t>(origin),
                       framesIn(margin * 2 + reflectionDelay + length, grid.rate));
    };
    const Signal free = cut(freeField);
    Samples rest = cut(sample).channels.front();
    const auto directPart = [&](const Samples& samples) {
        return underAdrienne(samples, origin, {}, reflectionDelay - reflectionLead, grid);
    };
    const Spectrum wanted = directPart(rest);

    // The window stays while the pulse moves, so the delay is refined once the two nearly coincide.
    Samples aligned = free.channels.front();
    Spectrum got = directPart(aligned);
    Seconds delay;
    for (int pass = 0; pass < 3; ++pass) {
        Spectrum cross(got.size());
        for (std::size_t bin = 0; bin < cross.size(); ++bin)
            cross[bin] = wanted[bin] * std::conj(got[bin]);
        delay = delay + estimateDelay(cross, grid, alignedBand, milliseconds(pass == 0 ? 0.3 : 0));
        aligned = delayed(free, delay).channels.front();
        got = directPart(aligned);
    }
    double common = 0;
    double ofGot = 0;
    double ofWanted = 0;
    const BinRange bins = grid.binsIn(alignedBand);
    for (std::size_t bin = bins.first; bin < bins.end; ++bin) {
        common += (wanted[bin] * std::conj(got[bin])).real();
        ofGot += std::norm(got[bin]);
        ofWanted += std::norm(wanted[bin]);
    }
    const double gain = common / ofGot;
    for (std::size_t n = 0; n < rest.size(); ++n) {
        aligned[n] *= gain;
        rest[n] -= aligned[n];
    }
    Samples unexplained;
    for (std::size_t bin = 0; bin < got.size(); ++bin)
        unexplained.push_back(std::abs(wanted[bin] / (gain * got[bin]) - 1.0));
    return {underAdrienne(aligned, origin, {}, length, grid),
            underAdrienne(rest, origin, reflectionDelay, length, grid), gain,
            powerLevel(std::max(1 - gain * common / ofWanted, 0.0)), std::move(unexplained)};
}

std::vector<Observation> observeSeparatedWaves(const SeparatedWaves& waves, const Samples& noise,
                                               const FrequencyGrid& grid, const Site& site) {
    const SurfaceGeometry& geometry = site.geometry;
    std::vector<Observation> observations;
    for (const std::size_t bin : site.bins) {
        const double k = grid.wavenumberAt(bin, site.speed);
        const Field direct =
            pointSource(k, geometry.offset, geometry.sourceHeight - geometry.microphoneHeight);
        observations.push_back({grid.frequency(bin), k, waves.reflected[bin] / waves.direct[bin],
                                noise[bin] / std::norm(waves.direct[bin]), Sensor{0, {1.0 / direct.pressure}},
                                Sensor{1}, waves.gain, waves.unexplained[bin]});
    }
    return observations;
}

} // namespace ambilab::dsp
