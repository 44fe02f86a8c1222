#include "commands.hpp"

#include "measurement/core/finding_groups.hpp"
#include "measurement/files/microphone_file.hpp"
#include "measurement/files/text_file.hpp"
#include "measurement/filters/capsule_tracks.hpp"
#include "measurement/present/verdict_words.hpp"
#include "measurement/procedure/session_checks.hpp"

#include <algorithm>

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
    command.option("--bits", format, "Sample format of the output; 32 is float [32; 24 for FLAC]");
}

void printFindings(const lab::Findings& findings) {
    for (const std::string& line : lab::groupedLines(findings))
        fmt::print(stderr, "{}\n", line);
}

void addAcceptOption(const Command& command, std::vector<lab::Code>& codes) {
    command.option("--accept", codes, "Go on in spite of errors with these codes, as: clipped,dropout")
        .commaSeparated();
}

lab::Findings checkAndAccept(lab::Session& session, const lab::Analyses& analyses,
                             const std::vector<lab::Code>& codes) {
    lab::Findings findings = lab::checkSession(session, analyses);
    for (lab::Finding& finding : findings)
        if (finding.blocks() && !finding.hopeless && std::ranges::count(codes, finding.code) > 0) {
            session = lab::withAccepted(std::move(session), finding);
            finding.accepted = true;
        }
    lab::requireNoErrors(findings);
    return findings;
}

void addSourceOptions(const Command& command, lab::SoundSource& source) {
    command.option(
        "--filters", source.filters,
        "For capsules' signals: a filter set's folder, an issued folder, or a packed matrix as WAV");
    command.option("--inputs", source.packedInputs,
                   "The inputs of a packed matrix [as many as the recording's]");
    command.option("--from", source.format, "For B-format: its convention [as the file is marked, or ambix]");
    command
        .option("--gains", source.inputGains,
                "The recorder's gain per capsule in dB, as 30,30.5,29,30; their differences are taken out")
        .commaSeparated();
    command.option("--mounting", source.mount,
                   "How the microphone was held [as the recorder noted, or upright]");
    command.flag("--resample", source.resample, "Resample filters whose rate is not the recording's");
    command.exclude("--from", "--filters");
    command.exclude("--from", "--inputs");
}

void addRecordingOptions(const Command& command, lab::SoundSource& source) {
    addSourceOptions(command, source);
    command.textOption("--channels",
                       "The tracks to use, as 3-6 or 4,3,2,1 [those with the capsules' names, or all]",
                       [&source](const std::string& text) { source.channels = lab::parseChannels(text); });
    command.option("--gain", source.gain, "Decibels by which the sound is made louder [0]");
}

std::optional<std::size_t> channelFromOne(std::optional<std::size_t> number) {
    if (number == 0U)
        throw UsageError("Channels and capsules count from 1.");
    return number ? std::optional(*number - 1) : std::nullopt;
}

void printTable(const lab::Table& table, const std::optional<lab::Path>& csv) {
    if (csv)
        lab::writeText(*csv, lab::tableAsCsv(table));
    fmt::print("{}", lab::tableAsText(table));
}

void printRequirements(const lab::Evaluation& evaluation) {
    if (evaluation.hasRequirements())
        printTable(criteriaTable(evaluation, lab::CriteriaShown::requirements), {});
}

} // namespace ambilab::cli
