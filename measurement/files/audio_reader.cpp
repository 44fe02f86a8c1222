#include "measurement/files/audio_reader.hpp"

#include "dsp/signal/pcm.hpp"

#include <algorithm>
#include <regex>
#include <sndfile.h>

namespace ambilab::lab {

namespace {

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

} // namespace

void requireSupportedRate(Hertz rate) {
    requireRange("The sample rate", rate.value, supportedRates.low.value, supportedRates.high.value, " Hz");
}

void requireSameRate(const Path& file, Hertz rate, const Path& other, Hertz otherRate,
                     std::string_view remedy) {
    if (rate != otherRate)
        throw InputError("{}: Its sample rate is {:g} Hz, but that of {} is {:g} Hz (rate-mismatch). Nothing "
                         "is resampled unasked: {}.",
                         file.string(), rate.value, other.string(), otherRate.value, remedy);
}

AudioReader::AudioReader(std::span<const Path> files, Lengths lengths) {
    for (const Path& file : files)
        add(file, lengths);
}

void AudioReader::add(const Path& file, Lengths lengths) {
    if (!isStandardStream(file))
        requireFile(file);
    SF_INFO info{};
    SoundFileHandle handle = openSoundFile(file, file, SFM_READ, info);
    requireWholeData(handle.get(), file);
    const Hertz rate{static_cast<double>(info.samplerate)};
    const auto frames = static_cast<std::size_t>(info.frames);
    const auto channels = static_cast<std::size_t>(info.channels);
    channelCount += channels;
    aboutFile(file, [&] {
        if (frames == 0)
            throw InputError("The file holds no audio.");
        requireSupportedRate(rate);
        requireRange("The number of channels", real(channelCount), 1, real(mostChannels));
        if (!sources.empty() && frames != frameCount && lengths == Lengths::equal)
            throw InputError(
                "It has {} frames, but {} has {}. Files that belong side by side must be equally long.",
                frames, sources.front().path.string(), frameCount);
    });
    if (!sources.empty())
        requireSameRate(file, rate, sources.front().path, sampleRate);
    else if (info.seekable != 0)
        firstTags = readTags(handle.get());

    const int container = info.format & SF_FORMAT_TYPEMASK;
    const bool isRiff = container == SF_FORMAT_WAV || container == SF_FORMAT_WAVEX ||
                        container == SF_FORMAT_RF64 || container == SF_FORMAT_W64;
    const bool isPacked24 =
        isRiff && info.seekable != 0 && (info.format & ~SF_FORMAT_TYPEMASK) == SF_FORMAT_PCM_24;
    // Programs that write to a pipe put a size near 2³¹ or 2³² bytes into the header.
    openEnded = openEnded || (info.seekable == 0 && real(frames) * real(channels) > 5e8);
    sampleRate = rate;
    frameCount = std::max(frameCount, frames);
    sources.push_back({file, std::move(handle), channels, frames, isPacked24});
}

std::size_t AudioReader::readFrom(Source& source, std::span<float> interleaved) {
    const std::size_t wanted =
        std::min(interleaved.size() / source.channels, source.frames - std::min(position, source.frames));
    std::size_t got = 0;
    if (source.isPacked24) {
        bytes.resize(3 * wanted * source.channels + 1);
        got =
            static_cast<std::size_t>(sf_read_raw(source.handle.get(), bytes.data(), std::ssize(bytes) - 1)) /
            (3 * source.channels);
        dsp::unpack24(bytes, interleaved.first(got * source.channels));
    } else {
        got = static_cast<std::size_t>(
            sf_readf_float(source.handle.get(), interleaved.data(), static_cast<sf_count_t>(wanted)));
    }
    std::ranges::fill(interleaved.subspan(got * source.channels), 0.0F);
    if (got < wanted && !openEnded)
        throw InputError("{}: The file is damaged or cut short after {} of {} frames.", source.path.string(),
                         position + got, source.frames);
    if (openEnded && position + got == source.frames)
        throw InputError("{}: The stream is longer than its header can tell. Convert it from a file.",
                         source.path.string());
    if (!source.isPacked24 && !dsp::allFinite(interleaved)) {
        const auto index = static_cast<std::size_t>(
            std::ranges::find_if(interleaved, [](float sample) { return !std::isfinite(sample); }) -
            interleaved.begin());
        throw InputError("{}: Channel {} holds a sample that is NaN or infinite, at frame {}.",
                         source.path.string(), index % source.channels + 1,
                         position + index / source.channels);
    }
    return got;
}

std::size_t AudioReader::read(std::span<float> interleaved) {
    std::size_t got = sources.size() == 1 ? readFrom(sources.front(), interleaved) : 0;
    const std::size_t frames = interleaved.size() / channelCount;
    for (std::size_t s = 0, first = 0; s < sources.size() && sources.size() > 1;
         first += sources[s++].channels) {
        const std::size_t channels = sources[s].channels;
        scratch.resize(frames * channels);
        got = std::max(got, readFrom(sources[s], scratch));
        for (std::size_t c = 0; c < channels; ++c)
            for (std::size_t n = 0; n < frames; ++n)
                interleaved[n * channelCount + first + c] = scratch[n * channels + c];
    }
    position += got;
    return got;
}

void AudioReader::seek(std::size_t frame) {
    position = std::min(frame, frameCount);
    for (Source& source : sources)
        if (sf_seek(source.handle.get(), static_cast<sf_count_t>(std::min(position, source.frames)),
                    SEEK_SET) < 0)
            throw InputError("{}: It can only be read from start to end.", source.path.string());
}

} // namespace ambilab::lab
