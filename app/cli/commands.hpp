#pragma once

#include "command.hpp"
#include "dsp/spatial/microphone.hpp"
#include "measurement/files/audio_file.hpp"
#include "measurement/takes/take_analysis.hpp"

namespace ambilab::cli {

void addAbsorptionCommands(const Command& program);
void addAudioCommands(const Command& program);
void addCalibrationCommands(const Command& program);

// What several commands share.

struct MicrophoneOptions {
    std::string presetOrFile = "tetrahedron";
    std::optional<double> radiusMm;

    void addTo(const Command& command);
    [[nodiscard]] dsp::Microphone microphone() const;
};

void addBitsOption(const Command& command, lab::SampleFormat& format);

void addAcceptOption(const Command& command, std::vector<lab::Code>& codes);

/// Checks the takes and accepts the errors with these codes. Throws InputError if others are left.
lab::Findings checkAndAccept(lab::Session& session, const lab::Analyses& analyses,
                             const std::vector<lab::Code>& codes);

/// One line each, on stderr.
void printFindings(const lab::Findings& findings);

} // namespace ambilab::cli
