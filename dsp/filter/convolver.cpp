#include "dsp/filter/convolver.hpp"

#include "dsp/core/parallel.hpp"
#include "dsp/core/statistics.hpp"
#include "dsp/signal/fft.hpp"

#include <algorithm>
#include <bit>
#include <numeric>
#include <stdexcept>

namespace ambilab::dsp {

namespace {

/// Short filters do best with a transform that stays in the cache; long ones must not fill the memory.
std::size_t transformSizeFor(std::size_t taps) {
    return std::bit_ceil(std::max<std::size_t>(4096, taps * (taps <= 4096 ? 4 : 2)));
}

} // namespace

Convolver::Convolver(const FilterMatrix& matrix)
    : inputs(matrix.inputs()), outputs(matrix.outputs()), history((matrix.taps() + 14) / 16 * 16),
      transform(transformSizeFor(matrix.taps())),
      blocksPerChunk(std::max<std::size_t>(65536 / (transform.size() * std::max(inputs, outputs)), 1)),
      filters(inputs * outputs) {
    for (std::size_t n = 0; n < filters.size() && history == 0; ++n)
        gains.push_back(static_cast<float>(matrix.filter(n / inputs, n % inputs)[0]));
    if (history > 0)
        parallelFor(filters.size(), [&](std::size_t n) {
            filters[n] = transform.filterSpectrum(matrix.filter(n / inputs, n % inputs));
        });
}

Convolver::Lane::Lane(const Convolver& shared)
    : engine(shared), samples(std::max(engine.inputs, engine.outputs) * engine.transform.spectrumFloats()),
      spectra(engine.inputs * engine.transform.spectrumFloats()), sum(engine.transform.spectrumFloats()) {}

void Convolver::Lane::convolveBlock(const float* input, float* output) {
    const FloatTransform& fourier = engine.transform;
    const std::size_t stride = fourier.spectrumFloats();
    splitChannels(input, samples.data(), stride, engine.inputs, fourier.size());
    for (std::size_t i = 0; i < engine.inputs; ++i)
        fourier.forward(samples.data() + i * stride, spectra.data() + i * stride);
    for (std::size_t o = 0; o < engine.outputs; ++o) {
        std::fill_n(sum.data(), stride, 0.0F);
        for (std::size_t i = 0; i < engine.inputs; ++i)
            if (const float* filter = engine.filters[o * engine.inputs + i].data())
                multiplyAndAdd(sum.data(), spectra.data() + i * stride, filter, stride);
        fourier.backward(sum.data(), samples.data() + o * stride);
    }
    joinChannels(samples.data() + engine.history, stride, output, engine.outputs, engine.hop());
}

void Convolver::Lane::process(std::span<const float> input, std::span<float> output) {
    const std::size_t frames = engine.chunkFrames();
    if (input.size() != (engine.history + frames) * engine.inputs || output.size() != frames * engine.outputs)
        throw std::logic_error("Convolver: a chunk has the wrong size");
    for (std::size_t start = 0; start < frames && engine.gains.empty(); start += engine.hop())
        convolveBlock(&input[start * engine.inputs], &output[start * engine.outputs]);
    for (std::size_t n = 0; n < frames && !engine.gains.empty(); ++n)
        for (std::size_t o = 0; o < engine.outputs; ++o) {
            const float* frame = &input[n * engine.inputs];
            output[n * engine.outputs + o] =
                std::inner_product(frame, frame + engine.inputs, &engine.gains[o * engine.inputs], 0.0F);
        }
}

Signal filtered(const Signal& signal, const FilterMatrix& matrix) {
    const std::size_t size = fastFftSize(signal.frames() + matrix.taps());
    std::vector<Spectrum> inputs;
    for (const Samples& channel : signal.channels)
        inputs.push_back(fft(channel, size));
    Signal result = silence(signal.rate, matrix.outputs(), 0);
    parallelFor(matrix.outputs(), [&](std::size_t o) {
        Spectrum sum(size / 2 + 1);
        for (std::size_t i = 0; i < matrix.inputs(); ++i) {
            const Spectrum filter = peakOf(matrix.filter(o, i)) > 0
                                        ? centredSpectrum(matrix.filter(o, i), matrix.delay(), size)
                                        : Spectrum{};
            for (std::size_t bin = 0; bin < filter.size(); ++bin)
                sum[bin] += filter[bin] * inputs.at(i)[bin];
        }
        result.channels[o] = inverseFft(sum);
        result.channels[o].resize(signal.frames());
    });
    return result;
}

} // namespace ambilab::dsp
