#include "measurement/filters/tools.hpp"

#include "dsp/spatial/harmonics.hpp"
#include "measurement/files/audio_file.hpp"
#include "measurement/files/csv.hpp"
#include "measurement/files/osc.hpp"
#include "measurement/files/text_file.hpp"
#include "measurement/filters/filter_charts.hpp"
#include "measurement/filters/filter_set.hpp"
#include "measurement/filters/jsfx.hpp"
#include "measurement/present/chart.hpp"
#include "measurement/present/chart_files.hpp"

#include <algorithm>
#include <bit>
#include <cstdint>
#include <fmt/format.h>
#include <limits>
#include <numeric>

namespace ambilab::lab {

namespace {

constexpr auto packedName = "matrix.wav";

std::string commentLines(const ExportedFilters& filters, std::string_view mark) {
    std::string text;
    for (const std::string& line : filters.description)
        text += fmt::format("{} {}\n", mark, line);
    return text;
}

/// Calls `visit(output, input)` for every filter, output after output.
void forEachFilter(const dsp::FilterMatrix& matrix,
                   const std::function<void(std::size_t, std::size_t)>& visit) {
    for (std::size_t o = 0; o < matrix.outputs(); ++o)
        for (std::size_t i = 0; i < matrix.inputs(); ++i)
            visit(o, i);
}

std::string filterName(const ExportedFilters& filters, std::size_t output, std::size_t input) {
    return fmt::format("{} from {}", filters.outputs[output], filters.inputs[input]);
}

dsp::Signal oneChannelPerFilter(const dsp::FilterMatrix& matrix) {
    dsp::Signal all{matrix.rate(), {}};
    forEachFilter(matrix, [&](std::size_t o, std::size_t i) {
        all.channels.emplace_back(matrix.filter(o, i).begin(), matrix.filter(o, i).end());
    });
    return all;
}

void writeConvolverConfig(const ExportedFilters& filters, const Path& folder) {
    const dsp::FilterMatrix& m = filters.matrix;
    requireRange("For this tool, the number of channels", real(std::max(m.inputs(), m.outputs())), 1, 64);
    std::string text =
        commentLines(filters, "#") + fmt::format("/convolver/new {} {} 256 {} 1.0\n", m.inputs(), m.outputs(),
                                                 std::max<std::size_t>(m.taps(), 256));
    forEachFilter(m, [&](std::size_t o, std::size_t i) {
        text += fmt::format("/impulse/read {0} {1} 1 0 {2} {3} {1} {4}\n", i + 1, o + 1, i * m.taps(),
                            m.taps(), packedName);
    });
    writeText(folder / "filters.conf", text);
    writePackedMatrix(folder / packedName, m);
}

/// With no more taps than TetraProc takes. A set of minimum phase has only the deepest bass beyond them.
dsp::FilterMatrix withinTetraproc(const dsp::FilterMatrix& whole) {
    constexpr std::size_t taps = 4096;
    constexpr std::size_t fade = 1024;
    // In energy. The default set at 48 kHz loses less.
    constexpr Decibels mostLost{-35};
    dsp::FilterMatrix cut(whole.rate(), whole.outputs(), whole.inputs(), std::min(taps, whole.taps()), 0);
    double energy = 0;
    double lost = 0;
    for (std::size_t o = 0; o < whole.outputs(); ++o)
        for (std::size_t i = 0; i < whole.inputs(); ++i)
            for (std::size_t n = 0; n < whole.taps(); ++n) {
                const double tap = whole.filter(o, i)[n];
                const double kept =
                    whole.taps() > taps ? tap * dsp::smoothStep((real(taps) - real(n)) / real(fade)) : tap;
                if (n < taps)
                    cut.filter(o, i)[n] = kept;
                energy += tap * tap;
                lost += (tap - kept) * (tap - kept);
            }
    if (whole.inputs() != 4 || whole.outputs() != 4 || whole.taps() > 2 * taps ||
        (lost > 0 && powerLevel(lost / energy) > mostLost))
        throw InputError("TetraProc takes 4 x 4 filters of up to 4096 taps; these are {} x {}, of {} taps. "
                         "Use the filters for measurement, or design fewer taps.",
                         whole.outputs(), whole.inputs(), whole.taps());
    return cut;
}

std::string forTetraproc(const ExportedFilters& filters, const Path& folder) {
    const dsp::FilterMatrix m = withinTetraproc(filters.ambix);
    const std::string wav = (filters.destination / "tetraproc.wav").string();
    requireRange("The length of the folder's path", real(wav.size()), 1, 1023);
    writeAudio(folder / "tetraproc.wav",
               selectChannels(m.packed(), std::array{dsp::acn::w, dsp::acn::x, dsp::acn::y, dsp::acn::z}));

    // A preset is a series of OSC messages, each after its size.
    constexpr std::int32_t version = 3;
    constexpr std::int32_t convolutionOnly = 4;
    std::string preset;
    for (const std::string& message :
         {oscMessage("/tetraproc", version),
          oscMessage("/descript", filters.description.front().substr(0, 63)),
          oscMessage("/enable", convolutionOnly), oscMessage("/convol/file", wav)})
        preset += oscInteger(static_cast<std::int32_t>(message.size())) + message;
    writeText(folder / "filters.tetra", preset);
    return tr("Load filters.tetra in tetraproc, or convert a file with\n  tetrafile --fuma --wav --float "
              "filters.tetra IN.wav OUT.wav\n"
              "With version 0.9, add --wxyz. The outputs are then in the order W X Y Z, as they always are "
              "in 0.8,\n"
              "whatever is said above: --fuma gives FuMa, and --sn3d SN3D gains.\n") +
           (m.taps() < filters.ambix.taps()
                ? tr("The filters are faded out after 4096 taps, which changes the deepest bass a little.\n")
                : "") +
           (filters.destination.empty()
                ? tr("Start either program in this folder, so that it finds tetraproc.wav.\n")
                : tr("The preset names tetraproc.wav by its full path. After moving this folder, export "
                     "again.\n"));
}

std::string forBrutefir(const ExportedFilters& filters, const Path& folder) {
    const dsp::FilterMatrix& m = filters.matrix;
    const std::size_t length = std::bit_ceil(std::max<std::size_t>(m.taps(), 16));
    std::string raw;
    for (const dsp::Samples& filter : excerpt(oneChannelPerFilter(m), 0, length).channels)
        for (const double tap : filter)
            std::ranges::copy(std::bit_cast<std::array<char, 4>>(static_cast<float>(tap)),
                              std::back_inserter(raw));
    writeText(folder / "filters.raw", raw);

    const auto port = [](std::string_view kind, std::size_t channels, std::string_view file,
                         std::string_view more) {
        std::vector<std::size_t> numbers(channels);
        std::iota(numbers.begin(), numbers.end(), 0);
        return fmt::format(
            R"({} {} {{ device: "file" {{ path: "{}"; }}; sample: "FLOAT_LE"; channels: {};{} }};)"
            "\n",
            kind, fmt::join(numbers, ","), file, channels, more);
    };
    std::string text =
        commentLines(filters, "#") +
        fmt::format("sampling_rate: {:.0f};\nfilter_length: {};\nmodules_path: "
                    "\"/usr/lib/brutefir\";\nconvolver_config: \"wisdom\";\nlock_memory: false;\n",
                    m.rate().value, length) +
        port("input", m.inputs(), "in.raw", "") + port("output", m.outputs(), "out.raw", " dither: false;");
    for (std::size_t k = 0; k < m.inputs() * m.outputs(); ++k)
        text += fmt::format("coeff {} {{ filename: \"filters.raw\"; format: \"FLOAT_LE\"; skip: {}; }};\n", k,
                            k * length * 4);
    forEachFilter(m, [&](std::size_t o, std::size_t i) {
        text += fmt::format("filter {0} {{ from_inputs: {1}; to_outputs: {2}; coeff: {0}; }};\n",
                            o * m.inputs() + i, i, o);
    });
    writeText(folder / "brutefir.conf", text);
    return tr("Put the recording into this folder as in.raw (interleaved 32-bit float), and run here\n  "
              "brutefir -nodefault brutefir.conf\n"
              "That writes out.raw. For live use, change the two devices in brutefir.conf.\n");
}

std::string forFfmpeg(const ExportedFilters& filters, const Path& folder) {
    const dsp::FilterMatrix& m = filters.matrix;
    requireRange("For FFmpeg, the number of filters", real(m.inputs() * m.outputs()), 1, 63);
    // A small c would ask for a layout of loudspeakers, which most counts lack.
    std::string spread = fmt::format("[0]pan={}C", m.inputs() * m.outputs());
    std::string sum = fmt::format("pan={}C", m.outputs());
    forEachFilter(m, [&](std::size_t o, std::size_t i) {
        spread += fmt::format("|c{}=c{}", o * m.inputs() + i, i);
        sum += (i == 0 ? fmt::format("|c{}=", o) : "+") + fmt::format("c{}", o * m.inputs() + i);
    });
    // In FFmpeg 5.1 afir doubles its output. In 7.1 it divides by the largest sum of a filter's magnitudes,
    // and the option against that is unknown to 5.1. With that sum at one half, the two do the same.
    dsp::Signal scaled = oneChannelPerFilter(m);
    double largestSum = std::numeric_limits<float>::min();
    for (const dsp::Samples& filter : scaled.channels)
        largestSum =
            std::max(largestSum, std::transform_reduce(filter.begin(), filter.end(), 0.0, std::plus{},
                                                       [](double tap) { return std::abs(tap); }));
    for (dsp::Samples& filter : scaled.channels)
        for (double& tap : filter)
            tap /= 2 * largestSum;
    writeText(folder / "graph.txt",
              fmt::format("{}[x];[x][1]afir=gtype=none,volume={:.9g}:precision=double,{}\n", spread,
                          largestSum, sum));
    writeAudio(folder / "ffmpeg.wav", scaled);
    return tr("In this folder, run\n  ffmpeg -i IN.wav -i ffmpeg.wav -filter_complex_script graph.txt -c:a "
              "pcm_f32le OUT.wav\n"
              "ffmpeg.wav is scaled for this graph, which is right in FFmpeg 5.1 and 7.1.\nWith "
              "another version, check the gain with a unit impulse.\n");
}

std::string asWavFiles(const ExportedFilters& filters, const Path& folder) {
    const dsp::FilterMatrix& m = filters.matrix;
    writePackedMatrix(folder / packedName, m);
    forEachFilter(m, [&](std::size_t o, std::size_t i) {
        writeAudio(
            folder / safeFileName(fmt::format("{:02}-{:02} {}.wav", o + 1, i + 1, filterName(filters, o, i))),
            {m.rate(), {{m.filter(o, i).begin(), m.filter(o, i).end()}}});
    });
    return tr(
        "matrix.wav has one channel per output, with the inputs' filters end to end. The other files hold "
        "one filter each.\nAn output is the sum of all inputs, each through its filter.\n");
}

std::string asCsv(const ExportedFilters& filters, const Path& folder) {
    const dsp::FilterMatrix& m = filters.matrix;
    std::vector<std::string> cells{"tap"};
    forEachFilter(m,
                  [&](std::size_t o, std::size_t i) { cells.push_back(csvText(filterName(filters, o, i))); });
    std::string text = csvLine(cells);
    for (std::size_t tap = 0; tap < m.taps(); ++tap) {
        cells = {std::to_string(tap)};
        forEachFilter(m, [&](std::size_t o, std::size_t i) {
            cells.push_back(fmt::format("{:.9g}", m.filter(o, i)[tap]));
        });
        text += csvLine(cells);
    }
    writeText(folder / "filters.csv", text);
    return tr(
        "filters.csv has a row per tap and a column per filter. An output is the sum of all inputs, each "
        "through its filter.\n");
}

std::string asCHeader(const ExportedFilters& filters, const Path& folder) {
    const dsp::FilterMatrix& m = filters.matrix;
    std::string text =
        commentLines(filters, "//") +
        fmt::format(
            "#ifndef AMBILAB_FILTERS_H\n#define AMBILAB_FILTERS_H\n\n#define AMBILAB_RATE {:.0f}\n#define "
            "AMBILAB_OUTPUTS {}\n#define AMBILAB_INPUTS {}\n#define AMBILAB_TAPS {}\n#define AMBILAB_DELAY "
            "{}\n\n"
            "static const float ambilab_filters[AMBILAB_OUTPUTS][AMBILAB_INPUTS][AMBILAB_TAPS] = {{\n",
            m.rate().value, m.outputs(), m.inputs(), m.taps(), m.delay());
    forEachFilter(m, [&](std::size_t o, std::size_t i) {
        text += i == 0 ? "  {{" : "   {";
        for (std::size_t tap = 0; tap < m.taps(); ++tap)
            text += fmt::format("{}{:.8e}f,", tap % 6 == 0 ? "\n    " : " ", m.filter(o, i)[tap]);
        text += i + 1 == m.inputs() ? "}},\n" : "},\n";
    });
    writeText(folder / "ambilab_filters.h", text + "};\n\n#endif\n");
    return tr("Include ambilab_filters.h. Output o at sample n is the sum over i and k of "
              "ambilab_filters[o][i][k] * input[i][n - k].\n");
}

std::string asCurves(const ExportedFilters& filters, CurveFormat format, const Path& folder) {
    for (std::size_t o = 0; o < filters.outputs.size(); ++o) {
        Chart chart = filterCharts(filters.matrix, {}, o, plottedBand).back();
        chart.title = fmt::format("{}; into {}", fmt::join(filters.description, " "), filters.outputs[o]);
        writeCurves(chart, format,
                    folder / (filters.outputs[o] + (format == CurveFormat::frd ? ".frd" : ".txt")));
    }
    return tr("Each file holds the frequency response of one filter, without the delay: hertz, decibels and "
              "degrees.\n");
}

} // namespace

std::string writeForTool(Tool tool, const ExportedFilters& filters, const Path& folder) {
    switch (tool) {
    case Tool::reaper:
        return writeForReaper(filters, folder);
    case Tool::jconvolver:
        writeConvolverConfig(filters, folder);
        return tr("Live, on JACK:\n  jconvolver filters.conf\nOn a file (without -T its last frames are "
                  "wrong):\n  fconvolver -T filters.conf IN.wav OUT.wav\n");
    case Tool::mcfx:
        writeConvolverConfig(filters, folder);
        return tr("In mcfx_convolver, open filters.conf. Versions that load WAV files also take matrix.wav, "
                  "which is tagged with its inputs.\n");
    case Tool::sparta:
        writePackedMatrix(folder / packedName, filters.matrix);
        return tr("In SPARTA's matrixconv, load matrix.wav and set the number of inputs to {}.\n",
                  filters.inputs.size());
    case Tool::tetraproc:
        return forTetraproc(filters, folder);
    case Tool::brutefir:
        return forBrutefir(filters, folder);
    case Tool::ffmpeg:
        return forFfmpeg(filters, folder);
    case Tool::wav:
        return asWavFiles(filters, folder);
    case Tool::csv:
        return asCsv(filters, folder);
    case Tool::c:
        return asCHeader(filters, folder);
    case Tool::frd:
    case Tool::rew:
        break;
    }
    return asCurves(filters, tool == Tool::frd ? CurveFormat::frd : CurveFormat::rew, folder);
}

} // namespace ambilab::lab
