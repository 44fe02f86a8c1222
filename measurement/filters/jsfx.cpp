#include "measurement/filters/jsfx.hpp"

#include "dsp/core/error.hpp"
#include "dsp/core/statistics.hpp"
#include "dsp/spatial/harmonics.hpp"
#include "measurement/core/text.hpp"
#include "measurement/files/text_file.hpp"
#include "measurement/filters/sound_source.hpp"

#include <QFile>
#include <bit>
#include <fmt/ranges.h>

namespace ambilab::lab {
namespace {

constexpr std::size_t jsfxOutputs = 4;
/// Each filter is cut into so many blocks. More would shorten the delay, and cost more time.
constexpr std::size_t jsfxBlocks = 8;
/// The host's transforms have from 16 to 32768 points, and hold two blocks.
constexpr std::size_t shortestJsfxBlock = 64;
constexpr std::size_t longestJsfxBlock = 16384;
/// Taps are written as whole numbers up to this, since older hosts read no exponents.
constexpr double jsfxFullScale = 1 << 24;
/// Before the taps, the memory holds the mountings' matrices.
constexpr std::size_t firstJsfxTap = 64;

/// Appends a matrix's taps to the memory, and returns the line that chooses them.
std::string addTaps(const dsp::FilterMatrix& matrix, std::size_t& address, std::string& memory) {
    requireRange("For a JSFX, the number of taps", real(matrix.taps()), 1,
                 real(jsfxBlocks * longestJsfxBlock));
    const std::size_t block = std::max(std::bit_ceil(matrix.taps()) / jsfxBlocks, shortestJsfxBlock);
    double peak = std::numeric_limits<float>::min();
    for (std::size_t o = 0; o < jsfxOutputs; ++o)
        peak = std::max(peak, dsp::peakOf(matrix.packed().channels[o]));
    std::string choice = fmt::format(
        "srate == {:.0f} ? (stored = {}; taps = {}; block = {}; lag = {}; unit = {:.12f} / {:.0f};);\n",
        matrix.rate().value, address, matrix.taps(), block, matrix.delay(), peak, jsfxFullScale);
    for (std::size_t o = 0; o < jsfxOutputs; ++o)
        for (const double tap : matrix.packed().channels[o]) {
            memory += fmt::format("m[{}]={};{}", address, std::lround(tap / peak * jsfxFullScale),
                                  address % 8 == 7 ? "\n" : "");
            ++address;
        }
    return choice;
}

std::string jsfxOf(const ExportedFilters& filters, std::span<const dsp::FilterMatrix> matrices) {
    std::string memory;
    std::vector<std::string> mounts;
    std::size_t address = 0;
    for (const Name<Mount>& mount : namesOf(Mount{})) {
        std::string title(mount.title);
        std::ranges::replace(title, ',', ';');
        mounts.push_back(title);
        for (const double gain : dsp::harmonicRotation(rotationOf(mount.value), 1))
            memory += fmt::format("m[{}]={};", address++, std::lround(gain));
        memory += "\n";
    }
    address = firstJsfxTap;
    std::string choices;
    std::vector<std::string> rates;
    for (const dsp::FilterMatrix& matrix : matrices) {
        choices += addTaps(matrix, address, memory);
        rates.push_back(fmt::format("{:g}", matrix.rate().value / 1000));
    }
    std::string pins;
    std::string samples;
    for (std::size_t i = 0; i < filters.inputs.size(); ++i) {
        pins += fmt::format("in_pin:{}\n", onOneLine(filters.inputs[i]));
        samples += fmt::format("heard[{0} * block * 2 + block + at] = spl{0}; spl{0} = 0;\n", i);
    }
    QFile script(":/exports/convolver.jsfx");
    script.open(QIODevice::ReadOnly);
    return fmt::format(
        fmt::runtime(script.readAll().toStdString()), fmt::arg("title", filters.description.front()),
        fmt::arg("mounts", fmt::format("{}", fmt::join(mounts, ","))),
        fmt::arg("output", filters.format == BFormat::fuma ? 1 : 0), fmt::arg("pins", pins),
        fmt::arg("inputs", filters.inputs.size()), fmt::arg("blocks", jsfxBlocks),
        fmt::arg("choices", choices), fmt::arg("used", address), fmt::arg("memory", memory),
        fmt::arg("samples", samples), fmt::arg("rates", fmt::format("{}", fmt::join(rates, ", "))));
}

} // namespace

std::string writeForReaper(const ExportedFilters& filters, const Path& folder) {
    requireRange("For a JSFX, the number of inputs", real(filters.inputs.size()), 1, real(mostJsfxInputs));
    if (filters.format == BFormat::n3d)
        throw InputError("The JSFX gives AmbiX or FuMa, and no N3D.");
    std::vector<dsp::FilterMatrix> matrices = filters.otherRates;
    for (const Hertz rate : {Hertz{44100}, Hertz{48000}, Hertz{96000}})
        if (filters.otherRates.empty() && rate != filters.ambix.rate())
            matrices.push_back(dsp::resampled(filters.ambix, rate));
    matrices.push_back(filters.ambix);
    std::ranges::sort(matrices, {}, &dsp::FilterMatrix::rate);

    // All of a user's effects share one folder, and the template quotes the name.
    std::string name = "ambilab-" + filters.serial.substr(0, 40);
    std::erase_if(name, [](unsigned char c) { return c > 'z' || (std::isalnum(c) == 0 && c != '-'); });
    name += filters.serial.empty() ? "filters" : "";
    writeText(folder / (name + ".jsfx"), jsfxOf(filters, matrices));
    writeText(folder / (name + ".RTrackTemplate"),
              fmt::format("<TRACK\n  NAME \"{0}\"\n  NCHAN {1}\n  <FXCHAIN\n    BYPASS 0 0 0\n    <JS "
                          "\"{0}.jsfx\" \"\"\n      0 2\n    >\n  >\n>\n",
                          name, std::max((filters.inputs.size() + 1) / 2 * 2, jsfxOutputs)));
    return tr("1. In REAPER, choose Options > Show REAPER resource path, and copy {0}.jsfx into its folder "
              "Effects.\n"
              "2. Drag {0}.RTrackTemplate into a project at 44.1, 48 or 96 kHz.\n"
              "3. Put your recording on that track, as one file with all capsules, and play. You hear a "
              "stereo monitor.\n"
              "4. For first-order B-format, set the effect's output to AmbiX or FuMa. Choose the mounting "
              "there too.\n"
              "The effect tells REAPER its delay. At a rate for which it has no filters, it says so and "
              "stays silent.\n",
              name);
}

} // namespace ambilab::lab
