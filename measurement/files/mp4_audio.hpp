#pragma once

#include "measurement/core/paths.hpp"

namespace ambilab::lab {

/// Whether the file is MPEG-4, as a phone's .m4a is, whatever its name.
bool isMp4(const Path& file);

/// Has FFmpeg decode its first audio track into a WAV file. Throws InputError if FFmpeg is missing, or fails.
void decodeMp4(const Path& file, const Path& wav);

} // namespace ambilab::lab
