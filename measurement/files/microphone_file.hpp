#pragma once

#include "dsp/spatial/microphone.hpp"
#include "measurement/core/names.hpp"
#include "measurement/core/paths.hpp"
#include "measurement/files/baffle_names.hpp"

#include <string_view>

namespace ambilab::lab {

struct MicrophonePreset {
    std::string id;   ///< As given to --mic.
    std::string note; ///< Where the geometry comes from, and how far to trust it.
    dsp::Microphone microphone;
};

/// The generic tetrahedron first.
const std::vector<MicrophonePreset>& microphonePresets();

dsp::Microphone parseMicrophone(std::string_view json);
dsp::Microphone readMicrophone(const Path& file);
void writeMicrophone(const Path& file, const dsp::Microphone& microphone);

/// A preset by its id or name, in any case and with or without punctuation; otherwise a microphone file.
dsp::Microphone findMicrophone(const std::string& presetOrFile);

/// For a microphone whose file gives it no name. The file's own name is the lab's, and must not reach a
/// document.
std::string nameByShape(const dsp::Microphone& microphone);

} // namespace ambilab::lab
