#include "measurement/filters/filter_stream.hpp"

#include "dsp/core/parallel.hpp"
#include "dsp/filter/convolver.hpp"
#include "measurement/core/pending_output.hpp"

#include <algorithm>
#include <atomic>
#include <condition_variable>
#include <limits>
#include <map>
#include <mutex>
#include <thread>
#include <utility>

namespace ambilab::lab {

namespace {

/// Enough to bridge a slow write, and few enough to stay in the cache.
constexpr std::size_t mostReadyChunks = 3;

std::size_t tailFrames(const dsp::FilterMatrix& matrix, Tail tail) {
    return tail == Tail::kept ? matrix.taps() - 1 - matrix.delay() : 0;
}

class FilterPipeline {
public:
    FilterPipeline(AudioReader& from, const dsp::FilterMatrix& filters, Tail tail, AudioWriter& to,
                   const InputWatcher& watcher)
        : reader(from), writer(to), watch(watcher), matrix(filters), convolver(matrix),
          extra(matrix.delay() + tailFrames(matrix, tail)),
          history(convolver.historyFrames() * matrix.inputs()) {}

    /// Any number of threads may call this.
    void work(const std::function<void(double)>& report) {
        try {
            dsp::Convolver::Lane lane(convolver);
            std::vector<float> input(history.size() + convolver.chunkFrames() * matrix.inputs());
            std::vector<float> output;
            while (const std::optional<Chunk> chunk = readChunk(input, report)) {
                output.resize(convolver.chunkFrames() * matrix.outputs());
                lane.process(input, output);
                writeChunk(*chunk, output);
            }
        } catch (...) {
            const std::scoped_lock lock(writing);
            failed = true;
            room.notify_all();
            throw;
        }
    }

private:
    /// Frames of the convolution, whose first `matrix.delay()` are not written.
    struct Chunk {
        std::size_t start;
        std::size_t end;
    };

    std::optional<Chunk> readChunk(std::span<float> input, const std::function<void(double)>& report) {
        const std::scoped_lock lock(reading);
        if (failed || next >= end)
            return std::nullopt;
        report(std::min(1.0, real(next) / real(reader.frames())));
        std::ranges::copy(history, input.begin());
        if (const std::size_t got = reader.read(input.subspan(history.size())); got < convolver.chunkFrames())
            end = std::min(end, next + got + extra);
        if (watch)
            watch(input.subspan(history.size()));
        std::ranges::copy(input.last(history.size()), history.begin());
        const std::size_t start = std::exchange(next, next + convolver.chunkFrames());
        return Chunk{start, std::min(next, end)};
    }

    /// Takes the samples, and leaves a spare buffer. A chunk that is ready before its turn is written by the
    /// thread that writes the one before it, since waking a thread is costly on Windows.
    void writeChunk(Chunk chunk, std::vector<float>& output) {
        std::unique_lock lock(writing);
        room.wait(lock, [&] { return ready.size() < mostReadyChunks || written == chunk.start || failed; });
        ready.emplace(chunk.start, std::pair(chunk, std::exchange(output, {})));
        // While a chunk is being written it is not among the ready ones, so no second thread gets in here.
        while (!failed && ready.contains(written)) {
            auto [due, samples] = std::move(ready.extract(written).mapped());
            lock.unlock();
            const std::size_t first = std::clamp(matrix.delay(), due.start, due.end);
            writer.write(std::span(samples).subspan((first - due.start) * matrix.outputs(),
                                                    (due.end - first) * matrix.outputs()));
            lock.lock();
            written += convolver.chunkFrames();
            spare.push_back(std::move(samples));
            room.notify_all();
        }
        if (!spare.empty()) {
            output = std::move(spare.back());
            spare.pop_back();
        }
    }

    AudioReader& reader;
    AudioWriter& writer;
    const InputWatcher& watch;
    const dsp::FilterMatrix& matrix;
    const dsp::Convolver convolver;
    const std::size_t extra;
    std::atomic<bool> failed{false};

    std::mutex reading;
    std::vector<float> history;
    std::size_t next = 0;
    std::size_t end = std::numeric_limits<std::size_t>::max(); ///< Until the input has ended.

    std::mutex writing;
    std::condition_variable room;
    std::map<std::size_t, std::pair<Chunk, std::vector<float>>> ready; ///< By their starts.
    std::vector<std::vector<float>> spare;
    std::size_t written = 0;
};

} // namespace

std::optional<std::size_t> filteredLength(const AudioReader& reader, const dsp::FilterMatrix& matrix,
                                          Tail tail) {
    return reader.knowsLength() ? std::optional(reader.frames() + tailFrames(matrix, tail)) : std::nullopt;
}

void filterStream(AudioReader& reader, const dsp::FilterMatrix& matrix, Tail tail, AudioWriter& writer,
                  const std::function<void(double)>& report, const InputWatcher& watch) {
    FilterPipeline pipeline(reader, matrix, tail, writer, watch);
    dsp::parallelFor(std::max(std::thread::hardware_concurrency(), 1U),
                     [&](std::size_t) { pipeline.work(report); });
}

void filterIntoFile(AudioReader& reader, const dsp::FilterMatrix& matrix, Tail tail, const Path& output,
                    SampleFormat format, const AudioTags& tags, const std::function<void(double)>& report,
                    const InputWatcher& watch) {
    AudioWriter writer(output, reader.rate(), matrix.outputs(), filteredLength(reader, matrix, tail), format,
                       tags);
    filterStream(reader, matrix, tail, writer, report, watch);
    if (writer.clippedSamples() > 0)
        throw InputError("{}: {} samples would be clipped. Write 32-bit float, or choose a lower gain.",
                         output.string(), writer.clippedSamples());
    writer.finish(PendingOutput::Flush::whenever);
}

} // namespace ambilab::lab
