#include "measurement/files/audio_file.hpp"

#include "dsp/core/statistics.hpp"
#include "measurement/files/text_file.hpp"

#include <algorithm>
#include <mutex>
#include <regex>
#include <sndfile.h>

namespace ambilab::lab {
namespace {

constexpr std::size_t blockFrames = 8192;

SoundFileHandle open(const Path& actual, const Path& named, int mode, SF_INFO& info) {
    // libsndfile keeps the reason for a failed open in one global.
    static std::mutex mutex;
    const std::scoped_lock lock(mutex);
    SoundFileHandle handle(sf_open(actual.string().c_str(), mode, &info), sf_close);
    if (!handle)
        throw InputError("{}: Cannot be {}: {}", named.string(),
                         mode == SFM_READ ? "read as audio" : "written", sf_strerror(nullptr));
    return handle;
}

/// libsndfile reads what is left of a WAV file that was cut short, and mentions it only in its log.
void requireWholeData(SNDFILE* handle, const Path& file) {
    std::string log(8192, '\0');
    sf_command(handle, SFC_GET_LOG_INFO, log.data(), static_cast<int>(log.size()));
    static const std::regex shortened(R"((?:data|SSND) : (\d{1,18}) \(should be (\d{1,18})\))");
    std::smatch sizes;
    if (!std::regex_search(log, sizes, shortened))
        return;
    // Programs that write to a pipe cannot know the length, and put a number near 2³¹ or 2³² there.
    const auto declared = std::stoull(sizes[1]);
    if (declared < 0x7FFF0000 && declared > std::stoull(sizes[2]))
        throw InputError(
            "{}: The file is cut short: its header promises {} bytes of audio, and only {} are there.",
            file.string(), sizes.str(1), sizes.str(2));
}

int containerFor(const Path& file, std::size_t samples, SampleFormat format) {
    const std::string ending = lowerCase(file.extension().string());
    if (ending == ".flac") {
        if (format == SampleFormat::float32)
            throw InputError("{}: FLAC cannot hold float samples. Choose 24 or 16 bits.", file.string());
        return SF_FORMAT_FLAC;
    }
    if (ending == ".caf")
        return SF_FORMAT_CAF;
    const std::size_t bytes = samples * (format == SampleFormat::float32 ? 4
                                         : format == SampleFormat::pcm24 ? 3
                                                                         : 2);
    return bytes > 0xFFF00000U ? SF_FORMAT_RF64 : SF_FORMAT_WAV;
}

} // namespace

AudioReader::AudioReader(std::span<const Path> files) {
    for (const Path& file : files) {
        requireFile(file);
        SF_INFO info{};
        SoundFileHandle handle = open(file, file, SFM_READ, info);
        requireWholeData(handle.get(), file);
        const Hertz rate{static_cast<double>(info.samplerate)};
        const auto frames = static_cast<std::size_t>(info.frames);
        channelCount += static_cast<std::size_t>(info.channels);
        aboutFile(file, [&] {
            if (frames == 0)
                throw InputError("The file holds no audio.");
            requireRange("The sample rate", rate.value, supportedRates.low.value, supportedRates.high.value,
                         " Hz");
            requireRange("The number of channels", real(channelCount), 1, real(mostChannels));
            if (!sources.empty() && frames != frameCount)
                throw InputError(
                    "It has {} frames, but {} has {}. Files that belong side by side must be equally long.",
                    frames, files.front().string(), frameCount);
        });
        if (!sources.empty())
            requireSameRate(file, rate, files.front(), sampleRate);
        sampleRate = rate;
        frameCount = frames;
        sources.push_back({file, std::move(handle), static_cast<std::size_t>(info.channels)});
    }
}

void AudioReader::readFrom(Source& source, std::span<float> interleaved) const {
    const auto got = static_cast<std::size_t>(
        sf_read_float(source.handle.get(), interleaved.data(), std::ssize(interleaved)));
    if (got != interleaved.size())
        throw InputError("{}: The file is damaged or cut short after {} of {} frames.", source.path.string(),
                         position + got / source.channels, frameCount);
    const auto bad = std::ranges::find_if(interleaved, [](float sample) { return !std::isfinite(sample); });
    if (const auto index = static_cast<std::size_t>(bad - interleaved.begin()); index < interleaved.size())
        throw InputError("{}: Channel {} holds a sample that is NaN or infinite, at frame {}.",
                         source.path.string(), index % source.channels + 1,
                         position + index / source.channels);
}

std::size_t AudioReader::read(std::span<float> interleaved) {
    const std::size_t frames = std::min(interleaved.size() / channelCount, frameCount - position);
    if (sources.size() == 1) {
        readFrom(sources.front(), interleaved.first(frames * channelCount));
    } else {
        std::size_t first = 0;
        for (Source& source : sources) {
            scratch.resize(frames * source.channels);
            readFrom(source, scratch);
            for (std::size_t n = 0; n < frames; ++n)
                std::copy_n(&scratch[n * source.channels], source.channels,
                            &interleaved[n * channelCount + first]);
            first += source.channels;
        }
    }
    std::ranges::fill(interleaved.subspan(frames * channelCount), 0.0F);
    position += frames;
    return frames;
}

AudioWriter::AudioWriter(const Path& file, Hertz rate, std::size_t channels, std::size_t frames,
                         SampleFormat format)
    : path(file), output(file), handle(nullptr, sf_close), isInteger(format != SampleFormat::float32) {
    if (rate.value != std::floor(rate.value))
        throw InputError("{}: A file's sample rate must be a whole number, not {:g} Hz.", file.string(),
                         rate.value);
    SF_INFO info{};
    info.samplerate = static_cast<int>(rate.value);
    info.channels = static_cast<int>(channels);
    info.format =
        containerFor(file, frames * channels, format) | (!isInteger                      ? SF_FORMAT_FLOAT
                                                         : format == SampleFormat::pcm24 ? SF_FORMAT_PCM_24
                                                                                         : SF_FORMAT_PCM_16);
    if (sf_format_check(&info) == SF_FALSE)
        throw InputError("{}: This kind of file cannot hold {} channels. Use WAV.", file.string(), channels);
    handle = open(output.temporary(), file, SFM_WRITE, info);
    // The peak chunk holds the time of writing, so equal audio would give unequal files.
    sf_command(handle.get(), SFC_SET_ADD_PEAK_CHUNK, nullptr, SF_FALSE);
    sf_command(handle.get(), SFC_SET_CLIPPING, nullptr, SF_TRUE);
}

void AudioWriter::write(std::span<const float> interleaved) {
    if (isInteger)
        clipped += static_cast<std::size_t>(
            std::ranges::count_if(interleaved, [](float s) { return std::abs(s) > 1; }));
    if (sf_write_float(handle.get(), interleaved.data(), std::ssize(interleaved)) != std::ssize(interleaved))
        throw InputError("{}: Cannot be written: {}", path.string(), sf_strerror(handle.get()));
}

void AudioWriter::finish(PendingOutput::Flush flush) {
    if (const int error = sf_close(handle.release()); error != 0)
        throw InputError("{}: Cannot be written: {}", path.string(), sf_error_number(error));
    output.commit(flush);
}

dsp::Signal readAudio(std::span<const Path> files) {
    AudioReader reader(files);
    const std::size_t channels = reader.channels();
    if (reader.frames() > mostSamplesInMemory / channels)
        throw InputError(
            "{}: Its {} frames of {} channels are more than the {} million samples that a take, a sweep "
            "or a filter may have.",
            files.front().string(), reader.frames(), channels, mostSamplesInMemory / 1'000'000);
    dsp::Signal signal = dsp::silence(reader.rate(), channels, reader.frames());
    std::vector<float> block(blockFrames * channels);
    for (std::size_t start = 0; start < signal.frames(); start += blockFrames) {
        const std::size_t frames = reader.read(block);
        for (std::size_t c = 0; c < channels; ++c)
            for (std::size_t n = 0; n < frames; ++n)
                signal.channels[c][start + n] = block[n * channels + c];
    }
    return signal;
}

dsp::Signal readAudio(const Path& file) {
    return readAudio(std::span(&file, 1));
}

std::size_t writeAudio(const Path& file, const dsp::Signal& signal, SampleFormat format) {
    AudioWriter writer(file, signal.rate, signal.channels.size(), signal.frames(), format);
    std::vector<float> block;
    for (std::size_t start = 0; start < signal.frames(); start += blockFrames) {
        block.clear();
        for (std::size_t n = start; n < std::min(start + blockFrames, signal.frames()); ++n)
            for (const dsp::Samples& channel : signal.channels)
                block.push_back(static_cast<float>(channel[n]));
        writer.write(block);
    }
    writer.finish(PendingOutput::Flush::toDisk);
    return writer.clippedSamples();
}

dsp::Signal readSweep(const Path& file) {
    dsp::Signal sweep = readAudio(file);
    std::erase_if(sweep.channels, [](const dsp::Samples& channel) { return dsp::peakOf(channel) == 0; });
    sweep.channels.erase(std::ranges::unique(sweep.channels).begin(), sweep.channels.end());
    if (sweep.channels.empty())
        throw InputError("{}: The sweep is silent.", file.string());
    if (sweep.channels.size() > 1)
        throw InputError(
            "{}: A sweep has one channel, but this file has {} different ones. Are the sweep and the "
            "recording the wrong way round?",
            file.string(), sweep.channels.size());
    return sweep;
}

void requireSameRate(const Path& file, Hertz rate, const Path& other, Hertz otherRate) {
    if (rate != otherRate)
        throw InputError(
            "{}: Its sample rate is {:g} Hz, but that of {} is {:g} Hz (rate-mismatch). Nothing is "
            "resampled unasked: use files of one rate.",
            file.string(), rate.value, other.string(), otherRate.value);
}

} // namespace ambilab::lab
