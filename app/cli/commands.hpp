#pragma once

#include "command.hpp"
#include "dsp/spatial/microphone.hpp"
#include "measurement/files/audio_file.hpp"
#include "measurement/takes/finding.hpp"

namespace ambilab::cli {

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

/// One line each, on stderr.
void printFindings(const lab::Findings& findings);

} // namespace ambilab::cli
