#pragma once

#include "command.hpp"
#include "dsp/spatial/microphone.hpp"
#include "measurement/files/audio_file.hpp"
#include "measurement/filters/sound_source.hpp"
#include "measurement/present/evaluation.hpp"
#include "measurement/present/table.hpp"
#include "measurement/takes/take_analysis.hpp"

namespace ambilab::cli {

void addAbsorptionCommands(const Command& program);
void addAudioCommands(const Command& program);
void addCalibrationCommands(const Command& program);
void addDeviceCommands(const Command& program);
void addExportCommands(const Command& program);
void addListeningCommands(const Command& program);
void addMaterialCommands(const Command& program);
void addMeasureCommand(const Command& program);
void addRecipeCommands(const Command& program);
void addReferenceCommand(const Command& program);
void addRegisterCommands(const Command& program);
void addRoomCommands(const Command& program);
void addSessionCommands(const Command& program);

// What several commands share.

struct MicrophoneOptions {
    std::string presetOrFile = "tetrahedron";
    std::optional<double> radiusMm;

    void addTo(const Command& command);
    [[nodiscard]] dsp::Microphone microphone() const;
};

/// What a recording holds: --filters, or --from.
void addSourceOptions(const Command& command, lab::SoundSource& source);
/// The same, with --channels and --gain.
void addRecordingOptions(const Command& command, lab::SoundSource& source);

/// For long work on the command line, which nobody watches.
inline void ignoreProgress(double /*fraction*/) {}

/// Channels count from 1 on the command line. Throws UsageError for 0.
std::optional<std::size_t> channelFromOne(std::optional<std::size_t> number);

void addBitsOption(const Command& command, lab::SampleFormat& format);

void addAcceptOption(const Command& command, std::vector<lab::Code>& codes);

/// Checks the takes and accepts the errors with these codes. Throws InputError if others are left.
lab::Findings checkAndAccept(lab::Session& session, const lab::Analyses& analyses,
                             const std::vector<lab::Code>& codes);

/// On stderr, grouped by cause.
void printFindings(const lab::Findings& findings);

/// Each of the user's requirements with its outcome, on the standard output.
void printRequirements(const lab::Evaluation& evaluation);

/// On the standard output, and into a CSV file if one is given.
void printTable(const lab::Table& table, const std::optional<lab::Path>& csv);

} // namespace ambilab::cli
