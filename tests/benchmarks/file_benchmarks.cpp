#include "measurement/files/audio_file.hpp"
#include "measurement/files/microphone_file.hpp"
#include "measurement/files/text_file.hpp"
#include "measurement/listening/audition.hpp"
#include "measurement/listening/headphones.hpp"
#include "measurement/listening/playback_engine.hpp"
#include "support/judge.hpp"
#include "support/programs.hpp"
#include "support/synthetic_rig.hpp"
#include "timed_program.hpp"

#include <sndfile.hh>
#include <utility>

namespace ambilab::test {
namespace {

namespace {
/// Ten minutes of four channels, and 4 x 4 x 512 taps for every tool.
Path conversionFolder() {
    static const Scratch scratch;
    if (!exists(scratch / "in.wav")) {
        writeNoise(scratch / "in.wav", 4, 600);
        SyntheticRig rig(1);
        rig.addUsualTakes();
        lab::writePackedMatrix(scratch / "matrix.wav", rig.calibrate().set.matrix);
        for (const char* tool : {"jconvolver", "tetraproc", "brutefir", "ffmpeg"})
            succeed({"export", scratch / "matrix.wav", "--for", tool, "-o", scratch / tool});
        // BruteFIR reads nothing but raw samples; making those is not counted.
        shell(scratch / "brutefir", "ffmpeg -v error -i ../in.wav -f f32le in.raw");
    }
    return scratch / "";
}

void convert(benchmark::State& state, const char* folder, const std::string& command) {
    timeProgram(state, conversionFolder() / folder, command);
    shell(conversionFolder() / folder, "rm -f out*");
}

/// The program that `./run.sh windows` has packaged, with Wine's start.
void convertUnderWine(benchmark::State& state) {
    const Scratch windows;
    const std::string prefix =
        "env WINEDEBUG=-all WINEDLLOVERRIDES=mscoree,mshtml= WINEPREFIX='" + (windows / "").string() + "' ";
    const Path packages = projectFile("build-windows/package");
    if (!exists(packages))
        return state.SkipWithError("Run ./run.sh windows first.");
    shell(windows / "", prefix + "wineserver --persistent >/dev/null 2>&1");
    convert(state, "",
            prefix + "wine '" + packages.string() +
                "'/*/ambilab-cli.exe convert in.wav --filters matrix.wav -o out.wav >/dev/null 2>&1");
    shell(windows / "", prefix + "wineserver --kill");
}

void copyWithLibsndfile(benchmark::State& state) {
    const Path folder = conversionFolder();
    std::vector<float> block(4 * 16384);
    while (state.KeepRunning()) {
        SndfileHandle input((folder / "in.wav").string());
        SndfileHandle output((folder / "out.wav").string(), SFM_WRITE, SF_FORMAT_WAV | SF_FORMAT_FLOAT, 4,
                             48000);
        output.command(SFC_SET_ADD_PEAK_CHUNK, nullptr, SF_FALSE);
        while (const sf_count_t frames = input.readf(block.data(), 16384))
            output.writef(block.data(), frames);
        state.PauseTiming();
        remove(folder / "out.wav");
        state.ResumeTiming();
    }
}

/// Noise through filters of noise, of the size "inputs, outputs, taps": 2400 seconds of one channel in all.
void convertWithMatrix(benchmark::State& state, bool withFconvolver) {
    const Scratch scratch;
    const std::size_t inputs = state.range(0);
    const std::size_t outputs = state.range(1);
    const std::size_t taps = state.range(2);
    writeNoise(scratch / "in.wav", inputs, 2400 / inputs);
    lab::writePackedMatrix(scratch / "matrix.wav",
                           dsp::FilterMatrix(whiteNoise(outputs, inputs * taps), inputs, 0));
    succeed({"export", scratch / "matrix.wav", "--for", "jconvolver", "-o", scratch / "jconvolver"});
    timeProgram(state, scratch / "jconvolver",
                withFconvolver ? "fconvolver -T filters.conf ../in.wav out.wav"
                               : cliCommand() + "convert ../in.wav --filters ../matrix.wav -o out.wav");
}

void largerMatrices(benchmark::internal::Benchmark* benchmark) {
    benchmark->Args({4, 4, 8192})->Args({32, 25, 2048})->UseRealTime()->Iterations(3);
}

BENCHMARK_CAPTURE(convertWithMatrix, ambilab, false)->Apply(largerMatrices);
BENCHMARK_CAPTURE(convertWithMatrix, fconvolver, true)->Apply(largerMatrices);

/// Four channels of a sweep of this many seconds.
void deconvolve(benchmark::State& state, bool withScipy) {
    const Scratch scratch;
    const dsp::Signal sweep =
        dsp::makeSweep({.duration = Seconds{static_cast<double>(state.range())}}, Hertz{48000});
    dsp::Signal recording = whiteNoise(4, sweep.frames(), 1);
    for (dsp::Samples& channel : recording.channels)
        for (std::size_t n = 0; n < channel.size(); ++n)
            channel[n] = 1e-3 * channel[n] + (n < 500 ? 0 : 0.5 * sweep.channels[0][n - 500]);
    lab::writeAudio(scratch / "sweep.wav", sweep);
    lab::writeAudio(scratch / "recording.wav", recording);
    timeProgram(state, scratch / "",
                withScipy ? "/usr/bin/python3 '" + projectFile("tests/benchmarks/divide.py").string() +
                                "' recording.wav sweep.wav out.wav"
                          : cliCommand() + "deconvolve recording.wav --sweep sweep.wav -o out.wav");
}
BENCHMARK_CAPTURE(deconvolve, ambilab, false)->Arg(12)->Arg(120)->UseRealTime()->Iterations(3);
BENCHMARK_CAPTURE(deconvolve, scipy, true)->Arg(120)->UseRealTime()->Iterations(3);

void thrice(benchmark::internal::Benchmark* benchmark) {
    benchmark->UseRealTime()->Iterations(3);
}

BENCHMARK_CAPTURE(convert, ambilab, "", cliCommand() + "convert in.wav --filters matrix.wav -o out.wav")
    ->Apply(thrice);
BENCHMARK_CAPTURE(convert, fconvolver, "jconvolver", "fconvolver -T filters.conf ../in.wav out.wav")
    ->Apply(thrice);
BENCHMARK_CAPTURE(convert, tetrafile, "tetraproc",
                  "tetrafile --sn3d --wav --float filters.tetra ../in.wav out.wav")
    ->Apply(thrice);
BENCHMARK_CAPTURE(convert, brutefir, "brutefir", "brutefir -nodefault -quiet brutefir.conf")->Apply(thrice);
BENCHMARK_CAPTURE(
    convert, ffmpeg, "ffmpeg",
    "ffmpeg -v error -i ../in.wav -i ffmpeg.wav -filter_complex_script graph.txt -c:a pcm_f32le out.wav")
    ->Apply(thrice);
BENCHMARK(convertUnderWine)->Apply(thrice);
BENCHMARK(copyWithLibsndfile)->Apply(thrice);

/// Eight tracks of this many seconds, each through a B-format response of 300,000 taps.
void encode(benchmark::State& state, bool withFconvolver) {
    const Scratch scratch;
    std::string list = "file,channel,response,gain_db\n";
    std::string config = "/convolver/new 8 4 8192 300000\n";
    writeNoise(scratch / "tracks.wav", 8, state.range());
    for (std::size_t track = 1; track <= 8; ++track) {
        lab::writeAudio(scratch / fmt::format("{}.wav", track), whiteNoise(4, 300'000, track));
        list += fmt::format("tracks.wav,{0},{0}.wav,-60\n", track);
        for (int channel = 1; channel <= 4; ++channel)
            config += fmt::format("/impulse/read {0} {1} 0.001 0 0 0 {1} {0}.wav\n", track, channel);
    }
    lab::writeText(scratch / "tracks.csv", list);
    lab::writeText(scratch / "tracks.conf", config);
    timeProgram(state, scratch / "",
                withFconvolver ? "fconvolver tracks.conf tracks.wav out.wav"
                               : cliCommand() + "encode tracks.csv -o out.wav");
}
BENCHMARK_CAPTURE(encode, ambilab, false)->Arg(60)->Arg(300)->UseRealTime()->Iterations(1);
BENCHMARK_CAPTURE(encode, fconvolver, true)->Arg(60)->Arg(300)->UseRealTime()->Iterations(1);

/// From this many recorded sweeps of 32 capsules, each of this many milliseconds, to fourth-order filters:
/// checks, design and verification.
void calibrateLargeArray(benchmark::State& state) {
    const Scratch scratch;
    SyntheticRig rig(1, dsp::sphereArray(32, millimetres(42), 0.5));
    lab::writeMicrophone(scratch / "microphone.json", rig.session.microphone);
    rig.sweep = dsp::makeSweep({.duration = milliseconds(static_cast<double>(state.range(1))), .tail = {}},
                               rig.session.rate);
    lab::writeAudio(scratch / "sweep.wav", rig.sweep);
    std::string list = "file,step,capsule,azimuth,elevation\n";
    for (const dsp::Direction direction : dsp::spiralDirections(state.range())) {
        rig.addDirection(direction);
        const std::string name = fmt::format("{}.wav", rig.recordings.size());
        lab::writeAudio(scratch / name, std::exchange(rig.recordings.back(), {}));
        list +=
            fmt::format("{},direction,,{},{}\n", name, direction.azimuth.value, direction.elevation.value);
    }
    lab::writeText(scratch / "takes.csv", list);
    succeed({"import", scratch / "takes.csv", "--sweep", scratch / "sweep.wav", "--mic",
             scratch / "microphone.json", "--reference-channel", "33", "-o", scratch / "session"});
    timeProgram(state, scratch / "", cliCommand() + "calibrate session --order 4 -o out");
}
BENCHMARK(calibrateLargeArray)->Args({180, 600})->Args({180, 5000})->UseRealTime()->Iterations(1);

/// The Listen page's callback in blocks of 128: calibration, a head that keeps turning, and the KEMAR.
void renderOneSecond(benchmark::State& state) {
    constexpr Hertz rate{48000};
    constexpr std::size_t frames = dsp::Renderer::blockFrames;
    lab::PlaybackEngine engine({"", "", rate, {0, 1}, {0, 1, 2, 3}},
                               lab::makeDemonstration(rate).alternatives.front().toAmbix,
                               lab::headphoneFilters({}, 1, rate));
    engine.playing = true;
    const std::vector<float> input = dsp::interleaved(whiteNoise(4, frames));
    std::vector<float> output(2 * frames);
    while (state.KeepRunning())
        for (std::size_t block = 0; block < 48000 / frames; ++block) {
            engine.renderer.setHead(dsp::Rotation::of({.yaw = Degrees{real(block)}}));
            engine.process(input, output, false);
        }
}
BENCHMARK(renderOneSecond);
} // namespace

} // namespace
} // namespace ambilab::test
