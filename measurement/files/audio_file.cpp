#include "measurement/files/audio_file.hpp"

#include "dsp/core/large_pages.hpp"
#include "dsp/core/statistics.hpp"
#include "measurement/core/pending_output.hpp"
#include "measurement/files/text_file.hpp"

#include <algorithm>
#include <mutex>

namespace ambilab::lab {
namespace {

constexpr std::size_t blockFrames = 1024;

} // namespace

void requireRoomInMemory(std::size_t frames, std::size_t channels) {
    if (frames > mostFramesInMemory || frames * channels > mostSamplesInMemory)
        throw InputError("{} frames of {} channels are too long: a take, a sweep or a filter may have {} "
                         "million frames, and {} million samples in all.",
                         frames, channels, mostFramesInMemory / 1'000'000, mostSamplesInMemory / 1'000'000);
}

dsp::Signal readAudio(AudioReader& reader) {
    const std::size_t channels = reader.channels();
    dsp::Signal signal = dsp::silence(reader.rate(), channels, 0);
    std::vector<float> block(blockFrames * channels);
    for (std::size_t start = 0; start < reader.frames(); start += blockFrames) {
        const std::size_t frames = reader.read(block);
        if (const std::size_t needed = reader.knowsLength() ? reader.frames() : start + frames;
            needed > signal.frames()) {
            aboutFile(reader.name(), [&] { requireRoomInMemory(needed, channels); });
            for (dsp::Samples& channel : signal.channels)
                dsp::resizeLarge(channel, needed);
        }
        for (std::size_t c = 0; c < channels; ++c)
            for (std::size_t n = 0; n < frames; ++n)
                signal.channels[c][start + n] = block[n * channels + c];
        if (frames < blockFrames)
            break;
    }
    if (signal.frames() == 0)
        throw InputError("{}: The file holds no audio.", reader.name().string());
    return signal;
}

dsp::Signal readAudio(std::span<const Path> files) {
    AudioReader reader(files);
    return readAudio(reader);
}

dsp::Signal readAudio(const Path& file) {
    return readAudio(std::span(&file, 1));
}

std::size_t writeAudio(const Path& file, const dsp::Signal& signal, SampleFormat format,
                       const AudioTags& tags) {
    AudioWriter writer(file, signal.rate, signal.channels.size(), signal.frames(), format, tags);
    for (std::size_t start = 0; start < signal.frames(); start += blockFrames)
        writer.write(dsp::interleaved(excerpt(signal, static_cast<std::ptrdiff_t>(start),
                                              std::min(blockFrames, signal.frames() - start))));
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

} // namespace ambilab::lab
