#pragma once

#include "measurement/core/names.hpp"
#include "measurement/core/paths.hpp"
#include "measurement/filters/exported_filters.hpp"

#include <array>
#include <string>
#include <vector>

namespace ambilab::lab {

/// A program, or a kind of file, that filters are exported for.
enum class Tool { reaper, jconvolver, mcfx, sparta, tetraproc, brutefir, ffmpeg, wav, csv, c, frd, rew };

constexpr auto namesOf(Tool) {
    using enum Tool;
    return std::to_array<Name<Tool>>({
        {reaper, "reaper", translatable("REAPER (JSFX)")},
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

/// Writes one tool's files into `folder`, and returns a few lines on how to load them. Throws InputError for
/// filters that the tool cannot take.
std::string writeForTool(Tool tool, const ExportedFilters& filters, const Path& folder);

} // namespace ambilab::lab
