#include "dsp/signal/steady_noise.hpp"

#include "dsp/core/error.hpp"
#include "dsp/core/statistics.hpp"
#include "dsp/signal/fft.hpp"

#include <bit>
#include <random>

namespace ambilab::dsp {

ChannelSpectra steadySpectra(const Signal& recording, std::size_t referenceChannels) {
    const FrequencyGrid grid{recording.rate, std::bit_ceil(framesIn(milliseconds(40), recording.rate))};
    const std::size_t hop = grid.fftSize / 2;
    constexpr std::size_t fewestSegments = 8;
    if (recording.frames() < (fewestSegments + 1) * hop)
        throw InputError("A recording of noise must last at least {:.2f} s; this one lasts {:.2f} s. Is it "
                         "an impulse response?",
                         durationOf((fewestSegments + 1) * hop, recording.rate).value,
                         recording.duration().value);
    const std::size_t segments = recording.frames() / hop - 1;
    const std::size_t channels = recording.channels.size();
    ChannelSpectra result{grid, std::vector(channels, Spectrum(grid.bins())),
                          std::vector(channels, Samples(grid.bins())), grid.frequency(2)};
    Samples referencePower(grid.bins(), 1e-300);
    for (std::size_t segment = 0; segment < segments; ++segment) {
        Signal part = excerpt(recording, static_cast<std::ptrdiff_t>(segment * hop), grid.fftSize);
        std::vector<Spectrum> spectra;
        for (Samples& channel : part.channels) {
            fade(channel, hop, hop);
            spectra.push_back(fft(channel, grid.fftSize));
        }
        for (std::size_t bin = 0; bin < grid.bins(); ++bin) {
            Complex reference;
            for (std::size_t c = 0; c < referenceChannels; ++c)
                reference += spectra[c][bin];
            referencePower[bin] += std::norm(reference) / real(segments);
            for (std::size_t c = 0; c < channels; ++c) {
                result.values[c][bin] += spectra[c][bin] * std::conj(reference) / real(segments);
                result.noise[c][bin] += std::norm(spectra[c][bin]) / real(segments);
            }
        }
    }
    for (std::size_t c = 0; c < channels; ++c)
        for (std::size_t bin = 0; bin < grid.bins(); ++bin) {
            result.values[c][bin] /= std::sqrt(referencePower[bin]);
            result.noise[c][bin] =
                std::max(0.0, result.noise[c][bin] - std::norm(result.values[c][bin])) / real(segments);
        }
    return result;
}

Signal makePinkNoise(Band band, Seconds duration, double amplitude, Hertz rate) {
    const std::size_t frames = framesIn(duration, rate);
    const FrequencyGrid grid{rate, fastFftSize(frames)};
    std::mt19937 random(1);
    Spectrum spectrum(grid.bins());
    const BinRange bins = grid.binsIn(band);
    for (std::size_t bin = std::max<std::size_t>(bins.first, 1); bin < bins.end; ++bin)
        spectrum[bin] =
            std::polar(1 / std::sqrt(real(bin)), 2 * pi * std::ldexp(static_cast<double>(random()), -32));
    Samples noise = inverseFft(spectrum);
    noise.resize(frames);
    const double scale = amplitude / peakOf(noise);
    for (double& sample : noise)
        sample *= scale;
    fade(noise, frames / 20, frames / 20);
    return {rate, {std::move(noise)}};
}

Signal highPassed(Signal signal, Hertz corner) {
    const double w = std::tan(pi * (corner / signal.rate));
    const double gain = 1 / (1 + std::sqrt(2.0) * w + w * w);
    const double a1 = 2 * (w * w - 1) * gain;
    const double a2 = (1 - std::sqrt(2.0) * w + w * w) * gain;
    for (Samples& channel : signal.channels) {
        double first = 0;
        double second = 0;
        for (double& sample : channel) {
            const double in = gain * sample;
            sample = in + first;
            first = second - 2 * in - a1 * sample;
            second = in - a2 * sample;
        }
    }
    return signal;
}

std::optional<Seconds> findDisturbance(const Signal& recording, std::size_t period, std::size_t count) {
    if (count < 2)
        return std::nullopt;
    const std::size_t block = framesIn(milliseconds(20), recording.rate);
    const double signalPower = mean(summedPower(recording));
    for (std::size_t repeat = 1; repeat < count; ++repeat) {
        Samples difference(period / block);
        for (const Samples& channel : recording.channels)
            for (std::size_t n = 0; n < difference.size() * block && repeat * period + n < channel.size();
                 ++n)
                difference[n / block] +=
                    std::pow(channel[repeat * period + n] - channel[(repeat - 1) * period + n], 2) /
                    real(block);
        // Noise and moving air make the sweeps differ all along; a disturbance stands out of its
        // neighbourhood.
        constexpr std::ptrdiff_t reach = 20;
        for (std::ptrdiff_t n = 0; n < std::ssize(difference); ++n) {
            const double usual = median({difference.begin() + std::max<std::ptrdiff_t>(n - reach, 0),
                                         difference.begin() + std::min(n + reach, std::ssize(difference))});
            if (difference[static_cast<std::size_t>(n)] > std::max(30 * usual, 1e-3 * signalPower))
                return durationOf(static_cast<std::size_t>(n) * block, recording.rate);
        }
    }
    return std::nullopt;
}

} // namespace ambilab::dsp
