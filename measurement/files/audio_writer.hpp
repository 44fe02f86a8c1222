#pragma once

#include "dsp/core/units.hpp"
#include "measurement/core/b_format.hpp"
#include "measurement/core/finding.hpp"
#include "measurement/core/names.hpp"
#include "measurement/core/paths.hpp"
#include "measurement/core/pending_output.hpp"
#include "measurement/files/audio_tags.hpp"
#include "measurement/files/sound_file.hpp"

#include <array>
#include <cstdint>
#include <deque>
#include <optional>
#include <span>
#include <string>
#include <vector>

namespace ambilab::lab {

/// `usual` is float, and 24 bits in FLAC. It has no name, since it is what users get without asking.
enum class SampleFormat { usual, float32, pcm16, pcm24 };

constexpr auto namesOf(SampleFormat) {
    using enum SampleFormat;
    return std::to_array<Name<SampleFormat>>({{float32, "32", translatable("32-bit float")},
                                              {pcm24, "24", translatable("24-bit")},
                                              {pcm16, "16", translatable("16-bit")}});
}

/// The spellings are the files' endings.
enum class Container { wav, amb, caf, flac };

constexpr auto namesOf(Container) {
    using enum Container;
    return std::to_array<Name<Container>>({{wav, "wav", translatable("WAV")},
                                           {amb, "amb", translatable("AMB (FuMa)")},
                                           {caf, "caf", translatable("CAF")},
                                           {flac, "flac", translatable("FLAC")}});
}

/// By its ending; WAV for any other.
Container containerOf(const Path& file);

/// Only these hold a recorder's chunks, and need RF64 beyond 4 GiB.
constexpr bool isRiff(Container container) {
    return container == Container::wav || container == Container::amb;
}

/// FuMa for an AMB file, and else AmbiX.
BFormat usualFormatOf(const Path& file);

/// Writes a file that appears only on finish(), or a WAV stream to the standard output.
class AudioWriter {
public:
    /// `frames` is the length if that is known. WAV becomes RF64 past 4 GiB. Each kind of file gets those
    /// tags that it can hold.
    AudioWriter(const Path& file, Hertz rate, std::size_t channels, std::optional<std::size_t> frames,
                SampleFormat format, const AudioTags& tags = {});

    void write(std::span<const float> interleaved);
    void finish(PendingOutput::Flush flush);

    /// For a recording: the file appears now, and holds all that was written so far whatever happens next.
    void secure();

    /// How many samples lay beyond full scale in an integer format, and were limited to it.
    [[nodiscard]] std::size_t clippedSamples() const { return clipped; }

private:
    void fail(const char* reason) const;
    void writeBytes(const void* data, std::size_t size);

    Path path;
    std::size_t sampleBytes;
    bool isRiff;
    bool ambisonicGuid;
    std::optional<PendingOutput> output; ///< None for the standard output.
    std::deque<std::string> tagChunks;
    std::optional<FileBytes> bytes;
    SoundFileHandle handle;
    std::vector<std::uint8_t> packed;
    std::size_t clipped = 0;
    bool audible = false;
    bool isInPlace = false;
};

/// The warning for a file that was written with clipped samples; none for none.
Findings clippedOutput(const Path& file, std::size_t samples);

} // namespace ambilab::lab
