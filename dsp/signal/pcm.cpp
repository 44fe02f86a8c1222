#include "dsp/signal/pcm.hpp"

#include "dsp/core/vectorised.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstring>

namespace ambilab::dsp {

static_assert(std::endian::native == std::endian::little);

namespace {

void unpackLoop(std::span<const std::uint8_t> bytes, std::span<float> samples) {
    using Bytes = std::uint8_t __attribute__((vector_size(16)));
    using Words = std::int32_t __attribute__((vector_size(16)));
    using Floats = float __attribute__((vector_size(16)));
    constexpr float scale = 0x1p-31F;
    std::size_t n = 0;
    for (; n + 6 <= samples.size(); n += 4) {
        Bytes packed;
        std::memcpy(&packed, &bytes[3 * n], sizeof packed);
        const Bytes spread =
            __builtin_shufflevector(packed, Bytes{}, 16, 0, 1, 2, 16, 3, 4, 5, 16, 6, 7, 8, 16, 9, 10, 11);
        const Floats four = __builtin_convertvector(std::bit_cast<Words>(spread), Floats) * scale;
        std::memcpy(&samples[n], &four, sizeof four);
    }
    for (; n < samples.size(); ++n) {
        std::uint32_t word = 0;
        std::memcpy(&word, &bytes[3 * n], sizeof word);
        samples[n] = static_cast<float>(static_cast<std::int32_t>(word << 8)) * scale;
    }
}

std::size_t packLoop(std::span<const float> samples, std::size_t width, std::span<std::uint8_t> bytes) {
    const float fullScale = width == 3 ? 0x1p23F : 0x1p15F;
    std::size_t limited = 0;
    std::array<std::int32_t, 256> words{};
    for (std::size_t first = 0; first < samples.size(); first += words.size()) {
        const std::size_t count = std::min(words.size(), samples.size() - first);
        for (std::size_t n = 0; n < count; ++n) {
            const float scaled = samples[first + n] * fullScale;
            limited += std::abs(scaled) > fullScale ? 1 : 0;
            words[n] = static_cast<std::int32_t>(
                std::nearbyint(std::min(std::max(-fullScale, scaled), fullScale - 1)));
        }
        for (std::size_t n = 0; n < count; ++n)
            std::memcpy(&bytes[(first + n) * width], &words[n], sizeof words[n]);
    }
    return limited;
}

bool finiteLoop(std::span<const float> samples) {
    constexpr std::uint32_t exponent = 0x7F800000;
    std::uint32_t highest = 0;
    for (const float sample : samples)
        highest = std::max(highest, std::bit_cast<std::uint32_t>(sample) & exponent);
    return highest != exponent;
}

/// Adds each sample to the entry of its place in a run of `width`.
void levelsLoop(std::span<const float> samples, float* __restrict energies, float* __restrict peaks,
                std::size_t width) {
    for (std::size_t first = 0; first < samples.size(); first += width) {
        const std::span<const float> run = samples.subspan(first, std::min(width, samples.size() - first));
        for (std::size_t n = 0; n < run.size(); ++n) {
            energies[n] += run[n] * run[n];
            peaks[n] = std::max(peaks[n], std::abs(run[n]));
        }
    }
}

} // namespace

void unpack24(std::span<const std::uint8_t> bytes, std::span<float> samples) {
    vectorised<unpackLoop>(bytes, samples);
}

std::size_t packIntegers(std::span<const float> samples, std::size_t width, std::span<std::uint8_t> bytes) {
    return vectorised<packLoop>(samples, width, bytes);
}

bool allFinite(std::span<const float> samples) {
    return vectorised<finiteLoop>(samples);
}

std::vector<ChannelLevel> channelLevels(std::span<const float> interleaved, std::size_t channels) {
    // Runs of many frames can be vectorised, whatever the number of channels.
    const std::size_t width = 32 * channels;
    std::vector<float> energies(width);
    std::vector<float> peaks(width);
    vectorised<levelsLoop>(interleaved, energies.data(), peaks.data(), width);
    std::vector<ChannelLevel> levels(channels);
    for (std::size_t n = 0; n < width; ++n) {
        ChannelLevel& level = levels[n % channels];
        level = {level.energy + energies[n], std::max(level.peak, peaks[n])};
    }
    return levels;
}

} // namespace ambilab::dsp
