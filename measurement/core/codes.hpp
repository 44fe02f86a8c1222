#pragma once

#include "dsp/core/translation.hpp"

#include <array>
#include <string_view>

namespace ambilab::lab {

/// The cause of a finding. Those that only one job raises stand in that job's codes.hpp.
struct Code {
    std::string_view spelling; ///< It never changes: scripts and stored files rely on it.
    std::string_view title;

    constexpr bool operator==(const Code& other) const { return spelling == other.spelling; }
};

/// A code as a file has it. It may be any job's, or a later version's, so its title is not known.
Code storedCode(std::string_view spelling);

namespace codes {
inline constexpr Code clipped{"clipped", translatable("Clipped")};
inline constexpr Code silent{"silent", translatable("No signal")};
inline constexpr Code lowSnr{"low-snr", translatable("Too noisy")};
inline constexpr Code dropout{"dropout", translatable("Dropout")};
inline constexpr Code truncated{"truncated", translatable("Cut short")};
inline constexpr Code invertedPolarity{"inverted-polarity", translatable("Inverted polarity")};
inline constexpr Code wrongDirection{"wrong-direction", translatable("Wrong direction")};
inline constexpr Code clockDrift{"clock-drift", translatable("Clock drift")};
inline constexpr Code distortion{"distortion", translatable("Distortion")};
inline constexpr Code earlyReflection{"early-reflection", translatable("Early reflection")};
inline constexpr Code rateMismatch{"rate-mismatch", translatable("Wrong sample rate")};
inline constexpr Code unusedChannels{"unused-channels", translatable("Channels not used")};
inline constexpr Code otherFormat{"other-format", translatable("Marked otherwise")};
inline constexpr Code tagsLost{"tags-lost", translatable("Time code not kept")};
inline constexpr Code lowerOrder{"lower-order", translatable("Orders differ")};
inline constexpr Code highResidual{"high-residual", translatable("Takes disagree")};
inline constexpr Code simulated{"simulated", translatable("Simulated")};
inline constexpr Code clippedOutput{"clipped-output", translatable("Output clipped")};
inline constexpr Code disturbed{"disturbed", translatable("Disturbed")};
inline constexpr Code noResult{"no-result", translatable("No result yet")};
inline constexpr Code unusedText{"unused-text", translatable("Text not used")};
inline constexpr Code replacedFile{"replaced-file", translatable("File replaced")};
inline constexpr Code unfinishedFile{"unfinished-file", translatable("File not closed")};
inline constexpr Code tooLong{"too-long", translatable("Too long")};
inline constexpr Code assumedFormat{"assumed-format", translatable("Convention assumed")};
inline constexpr Code micPosition{"mic-position", translatable("Mounting in the file")};
inline constexpr Code keptDelay{"kept-delay", translatable("Delay kept")};
inline constexpr Code headGeometry{"head-geometry", translatable("The head's geometry")};
inline constexpr Code lateStart{"late-start", translatable("Recording starts late")};
inline constexpr Code severalSweeps{"several-sweeps", translatable("Several sweeps")};
inline constexpr Code gainControl{"gain-control", translatable("Recorder's gain changed")};
inline constexpr Code otherSweep{"other-sweep", translatable("Another sweep")};
inline constexpr Code mixingDevice{"mixing-device", translatable("Mixing device")};
inline constexpr Code copiedInputs{"copied-inputs", translatable("Inputs are copies")};
inline constexpr Code noHeadroom{"no-headroom", translatable("No headroom")};
inline constexpr Code overdue{"overdue", translatable("Equipment overdue")};
inline constexpr Code checkFailed{"check-failed", translatable("A check has failed")};
} // namespace codes

inline constexpr std::array sharedCodes{
    codes::clipped,       codes::silent,           codes::lowSnr,         codes::dropout,
    codes::truncated,     codes::invertedPolarity, codes::wrongDirection, codes::clockDrift,
    codes::distortion,    codes::earlyReflection,  codes::rateMismatch,   codes::unusedChannels,
    codes::otherFormat,   codes::tagsLost,         codes::lowerOrder,     codes::highResidual,
    codes::simulated,     codes::clippedOutput,    codes::disturbed,      codes::noResult,
    codes::unusedText,    codes::replacedFile,     codes::unfinishedFile, codes::tooLong,
    codes::assumedFormat, codes::micPosition,      codes::keptDelay,      codes::headGeometry,
    codes::lateStart,     codes::severalSweeps,    codes::otherSweep,     codes::mixingDevice,
    codes::copiedInputs,  codes::noHeadroom,       codes::overdue,        codes::checkFailed,
    codes::gainControl};

} // namespace ambilab::lab
