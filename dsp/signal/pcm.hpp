#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace ambilab::dsp {

// Between floats, whose full scale is 1, and little-endian integers.

/// `bytes` must have one byte more than the samples take.
void unpack24(std::span<const std::uint8_t> bytes, std::span<float> samples);

/// Rounds to `width` bytes a sample, 2 or 3. Returns how many lay beyond full scale, and were limited to it.
/// `bytes` must have room for two more.
std::size_t packIntegers(std::span<const float> samples, std::size_t width, std::span<std::uint8_t> bytes);

bool allFinite(std::span<const float> samples);

struct ChannelLevel {
    float energy = 0;
    float peak = 0;
};

/// Of each channel of some interleaved frames.
std::vector<ChannelLevel> channelLevels(std::span<const float> interleaved, std::size_t channels);

} // namespace ambilab::dsp
