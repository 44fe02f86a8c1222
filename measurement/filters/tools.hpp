#pragma once

#include "dsp/filter/filter_matrix.hpp"
#include "measurement/core/names.hpp"
#include "measurement/core/paths.hpp"

#include <array>
#include <string>
#include <vector>

namespace ambilab::lab {

/// A program, or a kind of file, that filters are exported for.
enum class Tool { jconvolver, mcfx, sparta, tetraproc, brutefir, ffmpeg, wav, csv, c, frd, rew };

constexpr auto namesOf(Tool) {
    using enum Tool;
    return std::to_array<Name<Tool>>({
        {jconvolver, "jconvolver", translatable("jconvolver and fconvolver")},
        {mcfx, "mcfx", translatable("mcfx_convolver")},
        {sparta, "sparta", translatable("SPARTA matrixconv")},
        {tetraproc, "tetraproc", translatable("TetraProc and tetrafile")},
        {brutefir, "brutefir", translatable("BruteFIR")},
        {ffmpeg, "ffmpeg", translatable("FFmpeg")},
        {wav, "wav", translatable("WAV files")},
        {csv, "csv", translatable("CSV table")},
        {c, "c", translatable("C header")},
        {frd, "frd", translatable("FRD curves")},
        {rew, "rew", translatable("REW curves")},
    });
}

/// Filters on their way out.
struct ExportedFilters {
    dsp::FilterMatrix ambix;
    dsp::FilterMatrix matrix; ///< In the chosen convention.
    std::vector<std::string> inputs;
    std::vector<std::string> outputs;
    std::vector<std::string> description; ///< Short lines that can stand in any file's comments.
    Path destination; ///< Absolute: where the files will lie. Empty if no file may tell that.
};

/// Writes one tool's files into `folder`, and returns a few lines on how to load them. Throws InputError for
/// filters that the tool cannot take.
std::string writeForTool(Tool tool, const ExportedFilters& filters, const Path& folder);

} // namespace ambilab::lab
