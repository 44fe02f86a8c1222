#include "dsp/filter/float_spectra.hpp"

#include "dsp/core/statistics.hpp"
#include "dsp/core/vectorised.hpp"
#include "dsp/signal/fft.hpp"

#include <algorithm>
#include <cstring>
#include <fftw3.h>
#include <mutex>

namespace ambilab::dsp {

namespace {

fftwf_complex* asBins(float* spectrum) {
    return reinterpret_cast<fftwf_complex*>(spectrum);
}

void destroyPlan(void* plan) {
    const std::scoped_lock lock(fftPlannerMutex());
    fftwf_destroy_plan(static_cast<fftwf_plan>(plan));
}

} // namespace

AlignedFloats::AlignedFloats(std::size_t count) : memory(fftwf_alloc_real(count), fftwf_free) {
    if (!memory)
        throw std::bad_alloc();
    std::fill_n(memory.get(), count, 0.0F);
}

FloatTransform::FloatTransform(std::size_t frames) : length(frames) {
    const AlignedFloats samples(length);
    const AlignedFloats spectrum(spectrumFloats());
    const std::scoped_lock lock(fftPlannerMutex());
    forwardPlan = {fftwf_plan_dft_r2c_1d(static_cast<int>(length), samples.data(), asBins(spectrum.data()),
                                         FFTW_ESTIMATE),
                   destroyPlan};
    backwardPlan = {fftwf_plan_dft_c2r_1d(static_cast<int>(length), asBins(spectrum.data()), samples.data(),
                                          FFTW_ESTIMATE),
                    destroyPlan};
}

void FloatTransform::forward(const float* samples, float* spectrum) const {
    fftwf_execute_dft_r2c(static_cast<fftwf_plan>(forwardPlan.get()), const_cast<float*>(samples),
                          asBins(spectrum));
}

void FloatTransform::backward(float* spectrum, float* samples) const {
    fftwf_execute_dft_c2r(static_cast<fftwf_plan>(backwardPlan.get()), asBins(spectrum), samples);
}

AlignedFloats FloatTransform::filterSpectrum(std::span<const double> taps) const {
    if (peakOf(taps) == 0)
        return {};
    const AlignedFloats samples(length);
    std::ranges::transform(taps, samples.data(),
                           [this](double tap) { return static_cast<float>(tap / real(length)); });
    AlignedFloats spectrum(spectrumFloats());
    forward(samples.data(), spectrum.data());
    return spectrum;
}

namespace {

void multiplyAndAddLoop(float* __restrict sum, const float* __restrict a, const float* __restrict b,
                        std::size_t floats) {
    for (std::size_t n = 0; n < floats; n += 2) {
        sum[n] += a[n] * b[n] - a[n + 1] * b[n + 1];
        sum[n + 1] += a[n] * b[n + 1] + a[n + 1] * b[n];
    }
}

void sumProductsLoop(std::span<const float* const> inputs, const float* filters, float* sum,
                     std::size_t stride, std::size_t first, std::size_t floats) {
    using Bins [[gnu::vector_size(floatsPerRun * sizeof(float))]] = float;
    filters += first * inputs.size();
    const Bins signs{-1, 1, -1, 1, -1, 1, -1, 1};
    for (std::size_t n = first; n < first + floats; n += floatsPerRun) {
        // Per block, the inputs times the filters' real parts, and times their imaginary parts.
        Bins sums[blocksAtOnce]
                 [2]{}; // NOLINT(modernize-avoid-c-arrays): a template would drop the vector's size.
        for (const float* spectra : inputs) {
            Bins filter;
            std::memcpy(&filter, filters, sizeof filter);
            filters += floatsPerRun;
            const Bins realParts = __builtin_shufflevector(filter, filter, 0, 0, 2, 2, 4, 4, 6, 6);
            const Bins imaginaryParts = __builtin_shufflevector(filter, filter, 1, 1, 3, 3, 5, 5, 7, 7);
            for (std::size_t block = 0; block < blocksAtOnce; ++block) {
                Bins input;
                std::memcpy(&input, spectra + block * stride + n, sizeof input);
                sums[block][0] += input * realParts;
                sums[block][1] += input * imaginaryParts;
            }
        }
        for (std::size_t block = 0; block < blocksAtOnce; ++block) {
            const Bins total =
                sums[block][0] +
                signs * __builtin_shufflevector(sums[block][1], sums[block][1], 1, 0, 3, 2, 5, 4, 7, 6);
            std::memcpy(sum + block * stride + n, &total, sizeof total);
        }
    }
}

// The usual four channels have loops of their own, which the compiler can vectorise.

// Others go in tiles that stay in the cache.
constexpr std::size_t framesPerTile = 64;

void splitLoop(const float* __restrict frames, float* __restrict channels, std::size_t stride,
               std::size_t channelCount, std::size_t frameCount) {
    for (std::size_t n = 0; n < frameCount && channelCount == 4; ++n)
        for (std::size_t c = 0; c < 4; ++c)
            channels[c * stride + n] = frames[4 * n + c];
    for (std::size_t first = 0; first < frameCount && channelCount != 4; first += framesPerTile)
        for (std::size_t c = 0; c < channelCount; ++c)
            for (std::size_t n = first; n < std::min(first + framesPerTile, frameCount); ++n)
                channels[c * stride + n] = frames[channelCount * n + c];
}

void joinLoop(const float* __restrict channels, std::size_t stride, float* __restrict frames,
              std::size_t channelCount, std::size_t frameCount) {
    for (std::size_t n = 0; n < frameCount && channelCount == 4; ++n)
        for (std::size_t c = 0; c < 4; ++c)
            frames[4 * n + c] = channels[c * stride + n];
    for (std::size_t first = 0; first < frameCount && channelCount != 4; first += framesPerTile)
        for (std::size_t c = 0; c < channelCount; ++c)
            for (std::size_t n = first; n < std::min(first + framesPerTile, frameCount); ++n)
                frames[channelCount * n + c] = channels[c * stride + n];
}

} // namespace

void multiplyAndAdd(float* sum, const float* a, const float* b, std::size_t floats) {
    vectorised<multiplyAndAddLoop>(sum, a, b, floats);
}

void sumProducts(std::span<const float* const> inputs, const float* filters, float* sum, std::size_t stride,
                 std::size_t first, std::size_t floats) {
    vectorised<sumProductsLoop>(inputs, filters, sum, stride, first, floats);
}

void splitChannels(const float* frames, float* channels, std::size_t stride, std::size_t channelCount,
                   std::size_t frameCount) {
    vectorised<splitLoop>(frames, channels, stride, channelCount, frameCount);
}

void joinChannels(const float* channels, std::size_t stride, float* frames, std::size_t channelCount,
                  std::size_t frameCount) {
    vectorised<joinLoop>(channels, stride, frames, channelCount, frameCount);
}

} // namespace ambilab::dsp
