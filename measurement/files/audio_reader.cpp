#include "measurement/files/audio_reader.hpp"

#include "dsp/signal/pcm.hpp"

#include <algorithm>
#include <sndfile.h>

namespace ambilab::lab {

void requireSupportedRate(Hertz rate) {
    requireRange("The sample rate", rate.value, supportedRates.low.value, supportedRates.high.value, " Hz");
}

void requireSameRate(const Path& file, Hertz rate, const Path& other, Hertz otherRate,
                     std::string_view remedy) {
    if (rate != otherRate)
        throw InputError("{}: Its sample rate is {:g} Hz, but that of {} is {:g} Hz (rate-mismatch). ambilab "
                         "does not resample unless asked: {}.",
                         file.string(), rate.value, other.string(), otherRate.value, remedy);
}

AudioReader::AudioReader(std::span<const Path> files, Lengths lengths) {
    for (const Path& file : files)
        add(file, lengths);
}

void AudioReader::add(const Path& file, Lengths lengths) {
    AudioInput input = openAudio(file);
    const std::size_t frames = input.frames.value_or(unknownLength);
    channelCount += input.channels;
    aboutFile(file, [&] {
        if (frames == 0)
            throw InputError("The file holds no audio.");
        requireSupportedRate(input.rate);
        requireRange("The number of channels", real(channelCount), 1, real(mostChannels));
        if (!sources.empty() && frames != frameCount && lengths == Lengths::equal)
            throw InputError(
                "It has {} frames, but {} has {}. Files that belong side by side must be equally long.",
                frames, sources.front().path.string(), frameCount);
    });
    if (!sources.empty())
        requireSameRate(file, input.rate, sources.front().path, sampleRate);

    sampleRate = input.rate;
    frameCount = std::max(frameCount, frames);
    sources.push_back(std::move(input));
}

std::size_t AudioReader::readFrom(AudioInput& source, std::span<float> interleaved) {
    const std::size_t frames = source.frames.value_or(unknownLength);
    const std::size_t wanted =
        std::min(interleaved.size() / source.channels, frames - std::min(position, frames));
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
    source.bytes->requireSound();
    if (got < wanted && source.frames)
        throw InputError("{}: The file is damaged or cut short after {} of {} frames.", source.path.string(),
                         position + got, frames);
    if (got > 0 && position + got == frames && isStandardStream(source.path))
        noteSurplusOnPipe();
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
    for (AudioInput& source : sources)
        if (sf_seek(source.handle.get(),
                    static_cast<sf_count_t>(std::min(position, source.frames.value_or(position))),
                    SEEK_SET) < 0)
            throw InputError("{}: It can only be read from start to end.", source.path.string());
}

} // namespace ambilab::lab
