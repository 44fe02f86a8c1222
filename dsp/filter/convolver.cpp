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
      transform(transformSizeFor(matrix.taps())), filters(outputs) {
    for (std::size_t n = 0; n < inputs * outputs && history == 0; ++n)
        gains.push_back(static_cast<float>(matrix.filter(n / inputs, n % inputs)[0]));
    parallelFor(history > 0 ? outputs : 0, [&](std::size_t o) {
        std::vector<std::size_t>& used = filters[o].inputs;
        for (std::size_t i = 0; i < inputs; ++i)
            if (peakOf(matrix.filter(o, i)) > 0)
                used.push_back(i);
        if (!used.empty())
            filters[o].spectra = AlignedFloats(used.size() * transform.spectrumFloats());
        for (std::size_t term = 0; term < used.size(); ++term) {
            const AlignedFloats spectrum = transform.filterSpectrum(matrix.filter(o, used[term]));
            for (std::size_t n = 0; n < transform.spectrumFloats(); n += floatsPerRun)
                std::copy_n(spectrum.data() + n, floatsPerRun,
                            filters[o].spectra.data() + n * used.size() + term * floatsPerRun);
        }
    });
}

Convolver::Lane::Lane(const Convolver& shared)
    : engine(shared), samples(std::max(engine.inputs, engine.outputs) * engine.transform.spectrumFloats()),
      spectra(engine.inputs * blocksAtOnce * engine.transform.spectrumFloats()),
      sums(engine.outputs * blocksAtOnce * engine.transform.spectrumFloats()), terms(engine.outputs) {
    for (std::size_t o = 0; o < engine.outputs; ++o)
        for (const std::size_t i : engine.filters[o].inputs)
            terms[o].push_back(spectra.data() + i * blocksAtOnce * engine.transform.spectrumFloats());
}

void Convolver::Lane::convolveChunk(const float* input, float* output) {
    // So much of every input's spectra stays in the cache while all outputs use it.
    constexpr std::size_t floatsPerTile = 512;
    const FloatTransform& fourier = engine.transform;
    const std::size_t stride = fourier.spectrumFloats();
    for (std::size_t block = 0; block < blocksAtOnce; ++block) {
        splitChannels(input + block * engine.hop() * engine.inputs, samples.data(), stride, engine.inputs,
                      fourier.size());
        for (std::size_t i = 0; i < engine.inputs; ++i)
            fourier.forward(samples.data() + i * stride,
                            spectra.data() + (i * blocksAtOnce + block) * stride);
    }
    for (std::size_t first = 0; first < stride; first += floatsPerTile)
        for (std::size_t o = 0; o < engine.outputs; ++o)
            sumProducts(terms[o], engine.filters[o].spectra.data(), sums.data() + o * blocksAtOnce * stride,
                        stride, first, std::min(floatsPerTile, stride - first));
    for (std::size_t block = 0; block < blocksAtOnce; ++block) {
        for (std::size_t o = 0; o < engine.outputs; ++o)
            fourier.backward(sums.data() + (o * blocksAtOnce + block) * stride, samples.data() + o * stride);
        joinChannels(samples.data() + engine.history, stride, output + block * engine.hop() * engine.outputs,
                     engine.outputs, engine.hop());
    }
}

void Convolver::Lane::process(std::span<const float> input, std::span<float> output) {
    const std::size_t frames = engine.chunkFrames();
    if (input.size() != (engine.history + frames) * engine.inputs || output.size() != frames * engine.outputs)
        throw std::logic_error("Convolver: a chunk has the wrong size");
    if (engine.gains.empty())
        return convolveChunk(input.data(), output.data());
    for (std::size_t n = 0; n < frames; ++n)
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
