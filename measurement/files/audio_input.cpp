#include "measurement/files/audio_input.hpp"

#include "measurement/core/notices.hpp"
#include "measurement/core/pending_output.hpp"
#include "measurement/files/audio_chunks.hpp"
#include "measurement/files/mp4_audio.hpp"

#include <bit>
#include <cstdio>
#include <sndfile.h>
#include <vector>

namespace ambilab::lab {

namespace {

constexpr std::size_t longestStreamHeader = 1 << 24;
constexpr std::size_t spoolBytes = 1 << 20;

/// The samples that follow a header on the standard input.
class PipeBytes final : public SoundBytes {
public:
    std::uint64_t size() override { return std::uint64_t{1} << 60; }
    std::size_t read(std::span<char> bytes) override {
        return std::fread(bytes.data(), 1, bytes.size(), stdin);
    }
    void seek(std::uint64_t /*offset*/) override {
        throw InputError("A pipe can only be read from start to end.");
    }
};

std::string fromPipe(std::size_t count) {
    std::string bytes(count, '\0');
    bytes.resize(PipeBytes().read(bytes));
    return bytes;
}

/// Zero for a compressed format.
std::size_t bytesPerSample(const SF_INFO& info) {
    const int kind = info.format & SF_FORMAT_SUBMASK;
    if ((info.format & SF_FORMAT_TYPEMASK) == SF_FORMAT_FLAC)
        return 0;
    return kind == SF_FORMAT_PCM_U8 || kind == SF_FORMAT_PCM_S8 || kind == SF_FORMAT_ULAW ||
                   kind == SF_FORMAT_ALAW
               ? 1
           : kind == SF_FORMAT_PCM_16                            ? 2
           : kind == SF_FORMAT_PCM_24                            ? 3
           : kind == SF_FORMAT_PCM_32 || kind == SF_FORMAT_FLOAT ? 4
           : kind == SF_FORMAT_DOUBLE                            ? 8
                                                                 : 0;
}

void attach(AudioInput& input, std::unique_ptr<SoundBytes> bytes, SF_INFO& info) {
    std::string refusal;
    input.handle = openSoundFile(*bytes, SFM_READ, info, refusal);
    input.bytes = std::move(bytes);
    input.bytes->requireSound();
    if (!input.handle)
        throw InputError("Cannot be read as audio: {}", refusal);
}

bool isLittleEndian(const AudioInput& input) {
    return (sf_command(input.handle.get(), SFC_RAW_DATA_NEEDS_ENDSWAP, nullptr, 0) == SF_TRUE) !=
           (std::endian::native == std::endian::little);
}

/// Goes on with bare samples of the format that the header has given.
void attachSamples(AudioInput& input, std::unique_ptr<SoundBytes> samples, SF_INFO info) {
    info.format = SF_FORMAT_RAW | (info.format & SF_FORMAT_SUBMASK) |
                  (isLittleEndian(input) ? SF_ENDIAN_LITTLE : SF_ENDIAN_BIG);
    input.handle.reset();
    attach(input, std::move(samples), info);
}

std::unique_ptr<SoundBytes> bytesOf(const Path& file, std::uint64_t start = 0) {
    return std::make_unique<FileBytes>(ByteFile(file, ByteFile::Mode::read), start);
}

class HeldBytes final : public SoundBytes {
public:
    explicit HeldBytes(std::string all) : content(std::move(all)) {}
    std::uint64_t size() override { return content.size(); }
    std::size_t read(std::span<char> bytes) override {
        return content.copy(bytes.data(), bytes.size(), position);
    }

private:
    std::string content;
};

SF_INFO readHeader(AudioInput& input, std::unique_ptr<SoundBytes> bytes) {
    SF_INFO info{};
    attach(input, std::move(bytes), info);
    input.rate = Hertz{static_cast<double>(info.samplerate)};
    input.channels = static_cast<std::size_t>(info.channels);
    input.frames = static_cast<std::size_t>(info.frames);
    input.tags = readTags(input.handle.get());
    input.isPacked24 = bytesPerSample(info) == 3 && isLittleEndian(input);
    return info;
}

/// Of a compressed file that was written into a pipe.
void countFrames(AudioInput& input, const Path& file) {
    constexpr sf_count_t block = 4096;
    std::vector<float> samples(block * input.channels);
    std::size_t frames = 0;
    while (const sf_count_t got = sf_readf_float(input.handle.get(), samples.data(), block))
        frames += static_cast<std::size_t>(got);
    input.handle.reset();
    readHeader(input, bytesOf(file));
    input.frames = frames;
}

void openFile(AudioInput& input, const Path& file) {
    if (isMp4(file)) {
        const PendingOutput decoded(std::filesystem::temp_directory_path() / "-");
        decodeMp4(file, decoded.temporary());
        return openFile(input, decoded.temporary());
    }
    ByteFile bytes(file, ByteFile::Mode::read);
    const std::optional<AudioChunks> chunks = findAudioChunks(bytes);
    if (chunks && chunks->statedBytes > chunks->actualBytes)
        throw InputError(
            "The file is cut short: its header promises {} bytes of audio, and only {} are there.",
            *chunks->statedBytes, chunks->actualBytes);
    const SF_INFO info = readHeader(input, bytesOf(file));
    if (info.frames == SF_COUNT_MAX)
        return countFrames(input, file);
    const std::size_t frameBytes = bytesPerSample(info) * input.channels;
    if (!chunks || frameBytes == 0)
        return;
    const std::size_t there = chunks->actualBytes / frameBytes;
    if (chunks->statedBytes && *chunks->statedBytes / frameBytes < there)
        notify(warning(codes::unfinishedFile,
                       "Its header states {:.3f} s of audio, but {:.3f} s are there, as when a recorder "
                       "loses power. All of it is read.",
                       durationOf(*chunks->statedBytes / frameBytes, input.rate).value,
                       durationOf(there, input.rate).value));
    if (there > input.frames) {
        attachSamples(input, bytesOf(file, chunks->audioStart), info);
        input.frames = there;
    }
}

/// Only WAV can be read as it comes. Anything else is first stored in a file that has no name.
void spool(AudioInput& input, const std::string& start) {
    const PendingOutput stored(std::filesystem::temp_directory_path() / "-");
    ByteFile file(stored.temporary(), ByteFile::Mode::create);
    for (std::string piece = start; !piece.empty(); piece = fromPipe(spoolBytes))
        file.write(piece);
    file.close();
    openFile(input, stored.temporary());
}

void openPipe(AudioInput& input) {
    std::string header = fromPipe(12);
    if (!header.starts_with("RIFF") && !header.starts_with("RF64"))
        return spool(input, header);
    std::optional<std::uint64_t> largeSize;
    std::string head = fromPipe(8);
    for (; head.size() == 8 && !head.starts_with("data"); head = fromPipe(8)) {
        const std::uint64_t size = unsignedIn(head.substr(4));
        if (header.size() + size > longestStreamHeader)
            throw InputError("Cannot be read as audio: its header has no end.");
        const std::string contents = fromPipe(size + size % 2);
        if (head.starts_with("ds64") && contents.size() >= 16)
            largeSize = unsignedIn(contents.substr(8, 8));
        header += head + contents;
    }
    // The library wants some audio after a header.
    const SF_INFO info =
        readHeader(input, std::make_unique<HeldBytes>(header + head + std::string(4096, '\0')));
    const std::size_t frameBytes = bytesPerSample(info) * input.channels;
    if (frameBytes == 0 || head.size() < 8)
        return spool(input, header + head);
    const std::uint64_t size = largeSize.value_or(unsignedIn(head.substr(4)));
    const bool unknown = size == 0 || (largeSize ? size >> 60 != 0 : isPlaceholderSize(size));
    attachSamples(input, std::make_unique<PipeBytes>(), info);
    input.frames = unknown ? std::nullopt : std::optional(size / frameBytes);
}

} // namespace

AudioInput openAudio(const Path& file) {
    AudioInput input{file};
    aboutFile(file, [&] { isStandardStream(file) ? openPipe(input) : openFile(input, file); });
    return input;
}

void noteSurplusOnPipe() {
    constexpr std::size_t longestTags = 1 << 16;
    if (fromPipe(longestTags).size() == longestTags)
        notify(warning(codes::unfinishedFile,
                       "The pipe holds more audio than its header states, and the excess is not read. To "
                       "have all of it read, give the recording as a file."));
}

} // namespace ambilab::lab
