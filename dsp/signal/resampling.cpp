#include "dsp/signal/resampling.hpp"

#include "dsp/core/error.hpp"

#include <numeric>
#include <soxr.h>

namespace ambilab::dsp {
namespace {

constexpr std::size_t halfWidth = 32;
constexpr std::size_t tableWidth = 2 * halfWidth;
constexpr std::size_t phases = 256;

/// A Blackman-Harris-windowed sinc for each of `phases` + 1 fractions of a sample.
std::vector<Samples> makeKernels() {
    std::vector<Samples> kernels(phases + 1, Samples(tableWidth));
    for (std::size_t phase = 0; phase <= phases; ++phase)
        for (std::size_t tap = 0; tap < tableWidth; ++tap) {
            const double x = pi * (real(tap) - real(halfWidth - 1) - real(phase) / real(phases));
            const double w = x / real(halfWidth);
            const double window =
                0.35875 + 0.48829 * std::cos(w) + 0.14128 * std::cos(2 * w) + 0.01168 * std::cos(3 * w);
            kernels[phase][tap] = x == 0 ? 1 : window * std::sin(x) / x;
        }
    return kernels;
}

} // namespace

Signal stretched(const Signal& signal, double factor) {
    static const std::vector<Samples> kernels = makeKernels();
    const Signal padded =
        excerpt(signal, 1 - static_cast<std::ptrdiff_t>(halfWidth), signal.frames() + tableWidth + 1);
    Signal result = silence(signal.rate, signal.channels.size(),
                            static_cast<std::size_t>(real(signal.frames()) * factor));
    Samples kernel(tableWidth);
    for (std::size_t n = 0; n < result.frames(); ++n) {
        const double position = real(n) / factor;
        const auto first = static_cast<std::size_t>(position);
        const double fraction = (position - real(first)) * real(phases);
        const auto phase = static_cast<std::size_t>(fraction);
        for (std::size_t tap = 0; tap < tableWidth; ++tap)
            kernel[tap] = kernels[phase][tap] +
                          (kernels[phase + 1][tap] - kernels[phase][tap]) * (fraction - real(phase));
        for (std::size_t c = 0; c < padded.channels.size(); ++c)
            result.channels[c][n] =
                std::transform_reduce(kernel.begin(), kernel.end(),
                                      padded.channels[c].begin() + static_cast<std::ptrdiff_t>(first), 0.0);
    }
    return result;
}

Signal resampled(const Signal& signal, Hertz rate) {
    if (rate == signal.rate)
        return signal;
    const soxr_io_spec_t types = soxr_io_spec(SOXR_FLOAT64_I, SOXR_FLOAT64_I);
    const soxr_quality_spec_t quality = soxr_quality_spec(SOXR_VHQ, 0);
    Signal result = silence(rate, signal.channels.size(), framesIn(signal.duration(), rate));
    for (std::size_t c = 0; c < result.channels.size(); ++c)
        if (const soxr_error_t failure = soxr_oneshot(
                signal.rate.value, rate.value, 1, signal.channels[c].data(), signal.frames(), nullptr,
                result.channels[c].data(), result.frames(), nullptr, &types, &quality, nullptr))
            throw InputError("The audio cannot be resampled: {}.", failure);
    return result;
}

Signal resampledResponses(const Signal& responses, Hertz rate) {
    Signal result = resampled(responses, rate);
    for (Samples& channel : result.channels)
        for (double& sample : channel)
            sample *= responses.rate / rate;
    return result;
}

} // namespace ambilab::dsp
