#pragma once

#include "dsp/signal/signal.hpp"
#include "measurement/core/names.hpp"
#include "measurement/files/paths.hpp"

#include <memory>

struct sf_private_tag;

namespace ambilab::lab {

inline constexpr std::size_t mostChannels = 256;
inline constexpr Band supportedRates{Hertz{8000}, Hertz{384000}};
/// For files that are held in memory: takes, sweeps and filters. The converter streams any length.
inline constexpr std::size_t mostSamplesInMemory = 40'000'000;

enum class SampleFormat { float32, pcm16, pcm24 };
constexpr auto namesOf(SampleFormat) {
    using enum SampleFormat;
    return std::to_array<Name<SampleFormat>>(
        {{float32, "32", "32-bit float"}, {pcm24, "24", "24-bit"}, {pcm16, "16", "16-bit"}});
}

using SoundFileHandle = std::unique_ptr<sf_private_tag, int (*)(sf_private_tag*)>;

/// Reads one file, or several whose channels belong side by side. Every failure is an InputError that names
/// the file: unreadable, empty, cut short, not finite, or unequal to the others in rate or length.
class AudioReader {
public:
    explicit AudioReader(std::span<const Path> files);

    [[nodiscard]] Hertz rate() const { return sampleRate; }
    [[nodiscard]] std::size_t channels() const { return channelCount; }
    [[nodiscard]] std::size_t frames() const { return frameCount; }

    /// Fills `interleaved` with the next frames and, past the end, with zeros. Returns the frames read.
    std::size_t read(std::span<float> interleaved);

private:
    struct Source {
        Path path;
        SoundFileHandle handle;
        std::size_t channels;
    };
    void readFrom(Source& source, std::span<float> interleaved) const;

    std::vector<Source> sources;
    std::vector<float> scratch;
    Hertz sampleRate;
    std::size_t channelCount = 0;
    std::size_t frameCount = 0;
    std::size_t position = 0;
};

/// Writes a file that appears only on finish(). Its ending picks FLAC or CAF; all others get WAV.
class AudioWriter {
public:
    /// `frames` is the expected length, which decides between WAV and RF64.
    AudioWriter(const Path& file, Hertz rate, std::size_t channels, std::size_t frames, SampleFormat format);

    void write(std::span<const float> interleaved);
    void finish(PendingOutput::Flush flush);

    /// How many samples lay beyond full scale in an integer format, and were limited to it.
    [[nodiscard]] std::size_t clippedSamples() const { return clipped; }

private:
    Path path;
    PendingOutput output;
    SoundFileHandle handle;
    bool isInteger;
    std::size_t clipped = 0;
};

dsp::Signal readAudio(std::span<const Path> files);
dsp::Signal readAudio(const Path& file);

/// Returns the number of clipped samples.
std::size_t writeAudio(const Path& file, const dsp::Signal& signal,
                       SampleFormat format = SampleFormat::float32);

/// A sweep file: one channel, or one that sounds beside silent or identical ones.
dsp::Signal readSweep(const Path& file);

/// Throws InputError, naming both files, if the rates differ.
void requireSameRate(const Path& file, Hertz rate, const Path& other, Hertz otherRate);

} // namespace ambilab::lab
