#include "dsp/signal/fft.hpp"
#include "dsp/signal/sweep.hpp"
#include "measurement/files/audio_file.hpp"
#include "measurement/files/audio_writer.hpp"
#include "support/places.hpp"
#include "support/programs.hpp"
#include "support/room_responses.hpp"
#include "timed_program.hpp"
#include "ui/room/reflection_explorer.hpp"
#include "ui/shell/main_window.hpp"
#include "ui/wizard/results_page.hpp"

#include <QCoreApplication>
#include <QEventLoop>
#include <QTabBar>
#include <algorithm>
#include <benchmark/benchmark.h>
#include <cmath>
#include <fmt/format.h>

namespace ambilab::test {
namespace {

/// Thirty first-order responses of 5 s at 48 kHz, each with 100 reflections up to 1 s, and their session.
Path hallOfThirtySeats() {
    static const Scratch scratch;
    if (exists(scratch / "session"))
        return scratch / "";
    std::vector<std::string> arguments{"room", "--session", scratch / "session", "--source", "2,6,1.5"};
    for (unsigned seat = 1; seat <= 30; ++seat) {
        dsp::Signal response = DiffuseDecay{Seconds{2.5}, Seconds{5}, 0.005, 5e-6, 4, seat}.response();
        addPulse(response, {}, 1);
        double count = 0;
        for (const dsp::Direction direction : dsp::spiralDirections(100)) {
            ++count;
            addPulse(response, milliseconds(2 * count + 0.075 * count * count), 0.4 * std::pow(0.98, count),
                     direction);
        }
        const Path file = scratch / fmt::format("seat{:02}.wav", seat);
        lab::writeAudio(file, response);
        arguments.insert(arguments.end(), {file, "--receiver", fmt::format("{},6,1.2", 5 + seat)});
    }
    succeed(arguments);
    return scratch / "";
}

void analyseThirtyPositions(benchmark::State& state, const char* arguments) {
    timeProgram(state, hallOfThirtySeats(),
                cliCommand() + "room " + arguments + " --json > survey.json 2> findings.txt");
}
BENCHMARK_CAPTURE(analyseThirtyPositions, files, "seat*.wav")->UseRealTime()->Iterations(2);
BENCHMARK_CAPTURE(analyseThirtyPositions, session, "session")->UseRealTime()->Iterations(2);
BENCHMARK_CAPTURE(analyseThirtyPositions, thirds, "seat*.wav --bands third")->UseRealTime()->Iterations(2);

/// Twenty minutes of four channels, in which a sweep of 10 s is played 30 times in a hall of 2 s.
void importThirtySweeps(benchmark::State& state) {
    const Scratch scratch;
    constexpr Hertz rate{48000};
    constexpr Seconds period{40};
    const dsp::Signal sweep = dsp::makeSweep({{Hertz{40}, Hertz{20000}}, Seconds{10}}, rate);
    lab::writeAudio(scratch / "sweep.wav", sweep);
    lab::AudioWriter writer(scratch / "tape.wav", rate, 4, 30 * framesIn(period, rate),
                            lab::SampleFormat::pcm24, {});
    for (unsigned seat = 1; seat <= 30; ++seat) {
        dsp::Signal response = DiffuseDecay{Seconds{2}, Seconds{3}, 0.002, 0, 4, seat}.response();
        addPulse(response, {}, 0.1);
        dsp::Signal part =
            DiffuseDecay{Seconds{1}, period - DiffuseDecay::start, 0, 1e-4, 4, 100 + seat}.response();
        for (std::size_t c = 0; c < 4; ++c) {
            const dsp::Samples heard = dsp::convolve(sweep.channels[0], response.channels[c]);
            for (std::size_t n = 0; n < heard.size(); ++n)
                part.channels[c][framesIn(Seconds{5}, rate) + n] += heard[n];
        }
        writer.write(dsp::interleaved(part));
    }
    writer.finish(lab::PendingOutput::Flush::toDisk);
    timeProgram(state, scratch / "",
                cliCommand() +
                    "room tape.wav --sweep sweep.wav --session survey --json > survey.json 2> findings.txt");
}
BENCHMARK(importThirtySweeps)->UseRealTime()->Iterations(1);

/// From the selection to the painted window, with all five views shown.
void selectAReflection(benchmark::State& state) {
    ui::MainWindow window;
    window.resize(1366, 700);
    window.show();
    window.openSession(hallOfThirtySeats() / "session");
    const auto* results = window.findChild<ui::ResultsPage*>();
    auto* explorer = window.findChild<ui::ReflectionExplorer*>();
    while (!results->isSettled() || !explorer->isSettled())
        QCoreApplication::processEvents(QEventLoop::WaitForMoreEvents);
    auto* tabs = results->findChild<QTabBar*>();
    while (!explorer->isVisible())
        tabs->setCurrentIndex(tabs->currentIndex() + 1);
    std::size_t selected = 0;
    while (state.KeepRunning()) {
        explorer->select(++selected % 20);
        QCoreApplication::processEvents();
        window.repaint();
    }
}
BENCHMARK(selectAReflection)->MeasureProcessCPUTime()->UseRealTime()->Iterations(30);

} // namespace
} // namespace ambilab::test
