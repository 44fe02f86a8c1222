#pragma once

#include <memory>
#include <span>

namespace ambilab::dsp {

// The single-precision arithmetic that both convolvers are built from. Nothing here allocates once it is
// made.

/// Zeroed floats, aligned for the transforms. A spectrum is stored as pairs of real and imaginary parts.
class AlignedFloats {
public:
    AlignedFloats() = default;
    explicit AlignedFloats(std::size_t count);
    [[nodiscard]] float* data() const { return memory.get(); }

private:
    std::shared_ptr<float> memory;
};

/// Real transforms of one size. Several threads may use it at once.
class FloatTransform {
public:
    explicit FloatTransform(std::size_t frames);

    [[nodiscard]] std::size_t size() const { return length; }
    /// The floats that a spectrum takes, rounded up so that the next one is aligned too.
    [[nodiscard]] std::size_t spectrumFloats() const { return length + 16; }

    void forward(const float* samples, float* spectrum) const;
    /// It destroys the spectrum.
    void backward(float* spectrum, float* samples) const;
    /// A filter's spectrum, scaled so that backward() gives the convolution. It has no data if all taps are
    /// zero.
    [[nodiscard]] AlignedFloats filterSpectrum(std::span<const double> taps) const;

private:
    std::size_t length;
    std::shared_ptr<void> forwardPlan;
    std::shared_ptr<void> backwardPlan;
};

/// sum += a·b, bin by bin, over this many floats.
void multiplyAndAdd(float* __restrict sum, const float* __restrict a, const float* __restrict b,
                    std::size_t floats);

/// How many blocks sumProducts() takes at once. Each filter is then read from memory that much less often.
inline constexpr std::size_t blocksAtOnce = 4;

/// Spectra are multiplied in runs of this many floats.
inline constexpr std::size_t floatsPerRun = 8;

/// sum = Σ filter·input, for `floats` floats from `first` on. In each input and in the sum, a block's
/// spectrum lies `stride` floats after the last one's. `filters` holds the first run of each input's filter,
/// then the second, and so on, in the order in which they are read.
void sumProducts(std::span<const float* const> inputs, const float* filters, float* sum, std::size_t stride,
                 std::size_t first, std::size_t floats);

/// From interleaved frames to channels that lie `stride` floats apart, and back.
void splitChannels(const float* __restrict frames, float* __restrict channels, std::size_t stride,
                   std::size_t channelCount, std::size_t frameCount);
void joinChannels(const float* __restrict channels, std::size_t stride, float* __restrict frames,
                  std::size_t channelCount, std::size_t frameCount);

} // namespace ambilab::dsp
