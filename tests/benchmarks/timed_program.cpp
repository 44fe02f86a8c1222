#include "timed_program.hpp"

#include "measurement/core/pending_output.hpp"
#include "measurement/files/audio_writer.hpp"
#include "measurement/files/text_file.hpp"
#include "support/judge.hpp"
#include "support/programs.hpp"

namespace ambilab::test {

void timeProgram(benchmark::State& state, const Path& folder, const std::string& command) {
    // The first run also pays for the memory that the system's file cache grows by.
    if (state.max_iterations > 1)
        shell(folder, command);
    while (state.KeepRunning()) {
        // The writing of earlier files must not count against this program.
        state.PauseTiming();
        shell(folder, "rm -rf out*; sync");
        state.ResumeTiming();
        if (const Outcome outcome = shell(folder, "/usr/bin/time -f %M -o memory " + command);
            outcome.status != 0)
            return state.SkipWithError(outcome.err.c_str());
    }
    state.counters["peak_MB"] = std::stod(lab::readText(folder / "memory")) / 1024;
}

std::string cliCommand() {
    return "'" + programPath("ambilab-cli") + "' ";
}

void writeNoise(const Path& file, std::size_t channels, std::size_t seconds) {
    const std::vector<float> second = dsp::interleaved(whiteNoise(channels, 48000));
    lab::AudioWriter writer(file, Hertz{48000}, channels, seconds * 48000, lab::SampleFormat::pcm24);
    for (std::size_t n = 0; n < seconds; ++n)
        writer.write(second);
    writer.finish(lab::PendingOutput::Flush::toDisk);
}

} // namespace ambilab::test
