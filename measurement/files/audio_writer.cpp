#include "measurement/files/audio_writer.hpp"

#include "dsp/signal/pcm.hpp"
#include "measurement/core/b_format.hpp"
#include "measurement/core/notices.hpp"
#include "measurement/core/output_guard.hpp"
#include "measurement/core/pending_output.hpp"
#include "measurement/core/system.hpp"
#include "measurement/core/text.hpp"
#include "measurement/files/audio_chunks.hpp"

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <fmt/format.h>
#include <sndfile.h>
#include <utility>

namespace ambilab::lab {

namespace {

constexpr std::size_t largestRiffData = 0xFFF00000;

/// libsndfile cannot write WAV to a pipe.
std::string streamHeader(Hertz rate, std::size_t channels, std::size_t sampleBytes,
                         std::optional<std::size_t> dataBytes, std::string comment) {
    // A LIST of one comment, whose text ends in a zero and has an even length.
    comment.resize(comment.empty() ? 0 : comment.size() / 2 * 2 + 2);
    const std::string list = comment.empty() ? ""
                                             : "LIST" + asBytes(comment.size() + 12, 4) + "INFOICMT" +
                                                   asBytes(comment.size(), 4) + comment;
    std::string header;
    const auto put = [&](std::size_t value, std::size_t width) { header += asBytes(value, width); };
    const bool known = dataBytes && *dataBytes <= largestRiffData;
    header += "RIFF";
    put(known ? *dataBytes + 36 + list.size() : 0xFFFFFFFF, 4);
    header += "WAVEfmt ";
    put(16, 4);
    put(sampleBytes == 4 ? 3 : 1, 2);
    put(channels, 2);
    put(static_cast<std::size_t>(rate.value), 4);
    put(static_cast<std::size_t>(rate.value) * channels * sampleBytes, 4);
    put(channels * sampleBytes, 2);
    put(8 * sampleBytes, 2);
    header += list + "data";
    put(known ? *dataBytes : 0xFFFFFFFF, 4);
    return header;
}

/// libsndfile gives an extensible header the loudspeakers of quadraphony, or of 5.1. Players then route or
/// mix the channels. And in RF64 it leaves out the Ambisonic GUID, which differs from the plain one after its
/// first four bytes.
void mendExtensibleHeader(ByteFile& file, bool ambisonicGuid) {
    constexpr std::string_view ambisonicEnding("\x21\x07\xD3\x11\x86\x44\xC8\xC1\xCA\0\0\0", 12);
    constexpr std::uint64_t extensibleSize = 40;
    constexpr std::uint64_t maskOffset = 20;
    for (const AudioChunk& chunk : findAudioChunks(file).value_or(AudioChunks{}).before)
        if (chunk.id == "fmt " && chunk.size >= extensibleSize) {
            file.seek(chunk.start + maskOffset);
            file.write(asBytes(0, 4));
            file.seek(chunk.start + extensibleSize - ambisonicEnding.size());
            file.write(ambisonicGuid ? ambisonicEnding : "");
        }
}

std::size_t bytesOf(SampleFormat format, Container container) {
    if (format == SampleFormat::usual)
        return container == Container::flac ? 3 : 4;
    return format == SampleFormat::float32 ? 4 : format == SampleFormat::pcm24 ? 3 : 2;
}

int majorFormat(Container container, bool mayBeLarge, const AudioTags& tags) {
    if (container == Container::caf)
        return SF_FORMAT_CAF;
    if (container == Container::flac)
        return SF_FORMAT_FLAC;
    return mayBeLarge ? SF_FORMAT_RF64 : tags.ambisonicGuid ? SF_FORMAT_WAVEX : SF_FORMAT_WAV;
}

} // namespace

Container containerOf(const Path& file) {
    for (const Name<Container>& name : namesOf(Container{}))
        if (lowerCase(file.extension().string()) == fmt::format(".{}", name.spelling))
            return name.value;
    return Container::wav;
}

BFormat usualFormatOf(const Path& file) {
    return containerOf(file) == Container::amb ? BFormat::fuma : BFormat::ambix;
}

AudioWriter::AudioWriter(const Path& file, Hertz rate, std::size_t channels,
                         std::optional<std::size_t> frames, SampleFormat format, const AudioTags& tags)
    : path(file), sampleBytes(bytesOf(format, containerOf(file))), isRiff(lab::isRiff(containerOf(file))),
      ambisonicGuid(tags.ambisonicGuid), handle(nullptr, sf_close) {
    if (rate.value != std::floor(rate.value))
        throw InputError("{}: A file's sample rate must be a whole number, not {:g} Hz.", file.string(),
                         rate.value);
    for (const std::string_view ending :
         {".aif", ".aiff", ".w64", ".mp3", ".ogg", ".opus", ".m4a", ".aac", ".wv"})
        if (lowerCase(file.extension().string()) == ending)
            throw InputError(
                "{}: This kind of file is not written. End the name in .wav, .amb, .caf or .flac.",
                file.string());
    if (containerOf(file) == Container::flac && format == SampleFormat::float32)
        throw InputError("{}: FLAC cannot hold float samples. Choose 24 or 16 bits.", file.string());
    if (containerOf(file) == Container::amb && !tags.ambisonicGuid)
        throw InputError("{}: An .amb file holds FuMa, and this is not. Choose FuMa, or another ending.",
                         file.string());
    const std::optional<std::size_t> dataBytes =
        frames ? std::optional(*frames * channels * sampleBytes) : std::nullopt;
    if (isStandardStream(file)) {
        const std::string header = streamHeader(rate, channels, sampleBytes, dataBytes, tags.comment);
        writeBytes(header.data(), header.size());
        return;
    }

    SF_INFO info{};
    info.samplerate = static_cast<int>(rate.value);
    info.channels = static_cast<int>(channels);
    info.format = majorFormat(containerOf(file), !dataBytes || *dataBytes > largestRiffData, tags) |
                  (sampleBytes == 4   ? SF_FORMAT_FLOAT
                   : sampleBytes == 3 ? SF_FORMAT_PCM_24
                                      : SF_FORMAT_PCM_16);
    if (sf_format_check(&info) == SF_FALSE)
        throw InputError("{}: This kind of file cannot hold {} channels. Use WAV.", file.string(), channels);
    aboutFile(file, [&] {
        bytes.emplace(ByteFile(output.emplace(file).temporary(), ByteFile::Mode::create));
        std::string refusal;
        handle = openSoundFile(*bytes, SFM_WRITE, info, refusal);
        bytes->requireSound();
        if (!handle)
            throw InputError("Cannot be written: {}", refusal);
    });
    // The peak chunk holds the time of writing, so equal audio would give unequal files. RF64 has none unless
    // it is asked.
    if ((info.format & SF_FORMAT_TYPEMASK) == SF_FORMAT_RF64)
        sf_command(handle.get(), SFC_RF64_AUTO_DOWNGRADE, nullptr, dataBytes ? SF_FALSE : SF_TRUE);
    else
        sf_command(handle.get(), SFC_SET_ADD_PEAK_CHUNK, nullptr, SF_FALSE);
    sf_command(handle.get(), SFC_SET_CLIPPING, nullptr, SF_TRUE);
    const AudioTags held = isRiff
                               ? AudioTags{tags.broadcast, tags.ixml, tags.ambisonicGuid, tags.packedInputs}
                           : containerOf(file) == Container::caf ? AudioTags{.adaptor = tags.adaptor}
                                                                 : AudioTags{.comment = tags.comment};
    aboutFile(file, [&] { writeTags(handle.get(), held, tagChunks); });
}

void AudioWriter::fail(const char* reason) const {
    aboutFile(path, [&] {
        bytes->requireSound();
        throw InputError("Cannot be written: {}", reason);
    });
}

void AudioWriter::writeBytes(const void* data, std::size_t size) {
    if (!handle && std::fwrite(data, 1, size, stdout) != size)
        throw InputError("The standard output cannot be written.");
    if (handle &&
        sf_write_raw(handle.get(), data, static_cast<sf_count_t>(size)) != static_cast<sf_count_t>(size))
        fail(sf_strerror(handle.get()));
}

void AudioWriter::write(std::span<const float> interleaved) {
    if (!dsp::allFinite(interleaved))
        throw InputError("{}: The result is NaN, or too large for a float. Do the input's samples lie far "
                         "beyond full scale?",
                         path.string());
    const float smallest = sampleBytes == 4 ? 0 : std::ldexp(1.0F, -8 * static_cast<int>(sampleBytes));
    audible = audible || std::ranges::any_of(
                             interleaved, [smallest](float sample) { return std::abs(sample) > smallest; });
    if (sampleBytes < 4) {
        packed.resize(interleaved.size() * sampleBytes + 2);
        clipped += dsp::packIntegers(interleaved, sampleBytes, packed);
    }
    if (isRiff)
        writeBytes(sampleBytes < 4 ? static_cast<const void*>(packed.data()) : interleaved.data(),
                   interleaved.size() * sampleBytes);
    else if (sf_write_float(handle.get(), interleaved.data(), std::ssize(interleaved)) !=
             std::ssize(interleaved))
        fail(sf_strerror(handle.get()));
}

void AudioWriter::finish(PendingOutput::Flush flush) {
    // A silent take has a finding of its own, and one of a set of files may well be silent.
    if (!audible && !belongsToSession(path) && withFinalNames(path.string()) == path.string())
        aboutFile(path, [] { notify(warning(codes::silent, "All that is written here is silence.")); });
    if (!output) {
        if (std::fflush(stdout) != 0)
            throw InputError("The standard output cannot be written.");
        return;
    }
    if (const int error = sf_close(handle.release()); error != 0)
        fail(sf_error_number(error));
    aboutFile(path, [this] {
        bytes->requireSound();
        if (isRiff)
            mendExtensibleHeader(bytes->file, ambisonicGuid);
        bytes->file.close();
    });
    if (!isInPlace)
        output->commit(flush);
    else if (const std::error_code error = flushToDisk(path))
        fail(error.message().c_str());
}

void AudioWriter::secure() {
    // The header must never state more than the file holds.
    aboutFile(path, [this] {
        bytes->file.flush();
        sf_command(handle.get(), SFC_UPDATE_HEADER_NOW, nullptr, 0);
        bytes->requireSound();
        bytes->file.flush();
    });
    if (std::exchange(isInPlace, true))
        return;
    OutputRun run("record");
    OutputRun::noteLiveInput();
    output->commit();
    run.keep();
}

Findings clippedOutput(const Path& file, std::size_t samples) {
    if (samples == 0)
        return {};
    Finding finding = warning(
        codes::clippedOutput,
        "{} samples lay beyond full scale and were clipped. Write 32-bit float to keep them.", samples);
    finding.take = file.string();
    return {finding};
}

} // namespace ambilab::lab
