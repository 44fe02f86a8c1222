#include "commands.hpp"

#include "measurement/files/microphone_file.hpp"

namespace ambilab::cli {

void MicrophoneOptions::addTo(const Command& command) {
    std::vector<std::string> ids;
    for (const lab::MicrophonePreset& preset : lab::microphonePresets())
        ids.push_back(preset.id);
    command.option("--mic", presetOrFile,
                   fmt::format("A microphone file, or a preset: {} [tetrahedron]", lab::listed(ids, "or")));
    command.option("--radius-mm", radiusMm,
                   "The capsules' distance from the centre, in place of the microphone's own");
}

dsp::Microphone MicrophoneOptions::microphone() const {
    dsp::Microphone chosen = lab::findMicrophone(presetOrFile);
    if (radiusMm)
        chosen = withRadius(std::move(chosen), millimetres(*radiusMm));
    dsp::validate(chosen);
    return chosen;
}

void addBitsOption(const Command& command, lab::SampleFormat& format) {
    command.option("--bits", format, "Sample format of the output; 32 is float [32]");
}

void printFindings(const lab::Findings& findings) {
    for (const lab::Finding& finding : findings)
        fmt::print(stderr, "{}\n", lab::oneLine(finding));
}

} // namespace ambilab::cli
