#include "measurement/files/microphone_file.hpp"

#include "measurement/core/text.hpp"
#include "measurement/files/json_forms.hpp"
#include "measurement/files/text_file.hpp"

#include <QDir>
#include <algorithm>

namespace ambilab::lab {

static void describe(JsonFields& json, MicrophonePreset& preset) {
    json("note", preset.note);
    describe(json, preset.microphone);
}

namespace {

std::vector<MicrophonePreset> loadPresets() {
    std::vector<MicrophonePreset> presets;
    for (const QFileInfo& entry : QDir(":/microphones").entryInfoList(QDir::Files, QDir::Name)) {
        QFile file(entry.filePath());
        file.open(QIODevice::ReadOnly);
        presets.push_back(parseJson<MicrophonePreset>(file.readAll().toStdString()));
        presets.back().id = entry.baseName().toStdString();
    }
    std::ranges::stable_partition(presets,
                                  [](const MicrophonePreset& preset) { return preset.id == "tetrahedron"; });
    return presets;
}

std::string lettersAndDigits(std::string_view text) {
    std::string kept = lowerCase(text);
    std::erase_if(kept, [](unsigned char c) { return std::isalnum(c) == 0; });
    return kept;
}

} // namespace

const std::vector<MicrophonePreset>& microphonePresets() {
    static const std::vector<MicrophonePreset> presets = loadPresets();
    return presets;
}

dsp::Microphone parseMicrophone(std::string_view json) {
    return parseJson<dsp::Microphone>(json);
}

std::string nameByShape(const dsp::Microphone& microphone) {
    return tr("Array of {} capsules at {:.3g} mm", microphone.size(), microphone.radius().value * 1000);
}

dsp::Microphone readMicrophone(const Path& file) {
    const std::string text = readText(file);
    dsp::Microphone microphone = aboutFile(file, [&] { return parseMicrophone(text); });
    if (microphone.name.empty())
        microphone.name = nameByShape(microphone);
    return microphone;
}

void writeMicrophone(const Path& file, const dsp::Microphone& microphone) {
    writeText(file, printJson(microphone));
}

dsp::Microphone findMicrophone(const std::string& presetOrFile) {
    const std::string wanted = lettersAndDigits(presetOrFile);
    std::vector<std::string> ids;
    for (const MicrophonePreset& preset : microphonePresets()) {
        if (wanted == lettersAndDigits(preset.id) || wanted == lettersAndDigits(preset.microphone.name))
            return preset.microphone;
        ids.push_back(preset.id);
    }
    if (std::error_code ignored; !std::filesystem::exists(presetOrFile, ignored))
        throw InputError("{}: There is no such microphone file or preset. The presets are {}.", presetOrFile,
                         listed(ids));
    return readMicrophone(presetOrFile);
}

} // namespace ambilab::lab
