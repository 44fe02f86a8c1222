#pragma once

#include "dsp/core/translation.hpp"

#include <array>
#include <string_view>

namespace ambilab::lab {

/// The cause of a finding. Those that only one job raises stand in that job's codes.hpp.
struct Code {
    std::string_view spelling; ///< It never changes: scripts and stored files rely on it.
    std::string_view title;
    /// For the manual's list of findings, in Markdown.
    std::string_view cause;
    std::string_view remedy;

    constexpr bool operator==(const Code& other) const { return spelling == other.spelling; }
};

/// A code as a file has it. It may be any job's, or a later version's, so its title is not known.
Code storedCode(std::string_view spelling);

namespace codes {
inline constexpr Code clipped{"clipped", translatable("Clipped"), "An input reached full scale",
                              "Lower the sweep's amplitude, and not the gains"};
inline constexpr Code silent{
    "silent", translatable("No signal"),
    "No sweep arrived at an input, a capsule in a recording is dead, or an output is silent",
    "Check the cable, the channels and the phantom power"};
inline constexpr Code lowSnr{"low-snr", translatable("Too noisy"),
                             "The SNR is below 30 dB; in a calibration, below 20 dB is an error",
                             "Raise the level, average more sweeps, or quieten the room"};
inline constexpr Code dropout{
    "dropout", translatable("Dropout"),
    "The recording has a gap, missing frames or a loud click, or the driver reported a dropout",
    "Close other programs, or raise the buffer size"};
inline constexpr Code truncated{"truncated", translatable("Recording too short"),
                                "The recording ends before the sweep", "Increase the capture length"};
inline constexpr Code invertedPolarity{
    "inverted-polarity", translatable("Inverted polarity"), "An input or a loudspeaker is inverted",
    "Repair the session, or correct the cable. A loudspeaker's filter corrects it"};
inline constexpr Code wrongDirection{
    "wrong-direction", translatable("Wrong direction"),
    "The sound came from another direction than the step says, or a loudspeaker is 25° from its layout",
    "Aim as drawn, or use the measured direction"};
inline constexpr Code clockDrift{"clock-drift", translatable("Clock drift"),
                                 "The player and the recorder run on different clocks",
                                 "Lock them to one clock, or use one interface"};
inline constexpr Code distortion{"distortion", translatable("Distortion"), "The THD is above 5 %",
                                 "Lower the level"};
inline constexpr Code earlyReflection{"early-reflection", translatable("Early reflection"),
                                      "A strong reflection comes 0.5 to 4 ms after the direct sound",
                                      "Move or cover what is near the microphone or the loudspeaker"};
inline constexpr Code rateMismatch{
    "rate-mismatch", translatable("Wrong sample rate"),
    "The file's rate is not the session's, or the sweep was played at another rate",
    "Record at the right rate, or accept this to have the file resampled"};
inline constexpr Code unusedChannels{"unused-channels", translatable("Channels not used"),
                                     "A file has more channels than are used",
                                     "Choose the channels, or the right microphone"};
inline constexpr Code otherFormat{"other-format", translatable("File marked as another format"),
                                  "The file is marked as another format than the one chosen",
                                  "Give filters, or choose the marked convention"};
inline constexpr Code tagsLost{"tags-lost", translatable("Time code not kept"),
                               "This type of file cannot hold the time code", "Write a WAV or AMB file"};
inline constexpr Code lowerOrder{"lower-order", translatable("Orders differ"),
                                 "Sound and decoder, or a track and the mix, differ in order",
                                 "Use one order, if the loss matters"};
inline constexpr Code highResidual{"high-residual", translatable("Takes disagree"),
                                   "The takes disagree with each other in the bass, or with the free field",
                                   "Check the aim, and look for reflections"};
inline constexpr Code simulated{"simulated", translatable("Simulated"), "The takes come from the virtual lab",
                                "Do not use the result for anything real"};
inline constexpr Code clippedOutput{"clipped-output", translatable("Output clipped"),
                                    "Samples lay beyond full scale", "Write 32-bit float"};
inline constexpr Code disturbed{"disturbed", translatable("Disturbed by a noise"),
                                "A noise spoilt one of the averaged sweeps", "Keep quiet and measure again"};
inline constexpr Code noResult{"no-result", translatable("No result yet"), "The session gives no result yet",
                               "Measure the missing takes"};
inline constexpr Code unusedText{"unused-text", translatable("Text ignored"),
                                 "A column, a key or some lines mean nothing here", "Check their spelling"};
inline constexpr Code replacedFile{"replaced-file", translatable("File replaced"),
                                   "Another file had the output's name, and is now `NAME.bak`",
                                   "Delete it if you do not need it"};
inline constexpr Code unfinishedFile{"unfinished-file", translatable("File was not closed properly"),
                                     "The header states less audio than there is",
                                     "A file is read whole, but a pipe is not"};
inline constexpr Code tooLong{"too-long", translatable("Too long"), "A sweep is too long to deconvolve",
                              "Shorten it, or lower the rate"};
inline constexpr Code assumedFormat{"assumed-format", translatable("Convention assumed"),
                                    "Unmarked B-format is read as AmbiX", "Give `--from`"};
inline constexpr Code micPosition{
    "mic-position", translatable("Mounting in the file"),
    "The recorder's note of the mounting was applied, or differs from the one chosen", "Give `--mounting`"};
inline constexpr Code keptDelay{"kept-delay", translatable("Filter delay not removed"),
                                "`filters.wav` was given alone, so its delay stays in the sound",
                                "Give the folder"};
inline constexpr Code headGeometry{
    "head-geometry", translatable("HRTF geometry"),
    "A SOFA head's ears contradict its coordinates, or only part of it is used",
    "Listen to a sound from the left"};
inline constexpr Code lateStart{"late-start", translatable("Recording starts late"),
                                "The recording began after the sweep, so it lacks the lowest frequencies",
                                "Start the recorder first"};
inline constexpr Code severalSweeps{"several-sweeps", translatable("Several sweeps"),
                                    "The recording holds the sweep more than once", "One of them is used"};
inline constexpr Code gainControl{"gain-control", translatable("Recorder's gain changed"),
                                  "The recorder's limiter or automatic gain has changed the decay",
                                  "Switch it off, and record again"};
inline constexpr Code otherSweep{"other-sweep", translatable("Wrong sweep"),
                                 "Another sweep was played than the one given",
                                 "Give the file that was played"};
inline constexpr Code mixingDevice{"mixing-device", translatable("Device may mix or resample"),
                                   "Takes went through a sound server or a converter",
                                   "Choose [the card itself](interfaces.md#sound-servers)"};
inline constexpr Code copiedInputs{"copied-inputs", translatable("Duplicated inputs"),
                                   "An input is a copy or a mix of others",
                                   "Record from the card itself, and switch off its internal routing"};
inline constexpr Code noHeadroom{"no-headroom", translatable("No headroom"),
                                 "A take peaks within 1 dB of full scale, where interfaces begin to limit",
                                 "Lower the sweep's amplitude"};
inline constexpr Code overdue{"overdue", translatable("Equipment calibration overdue"),
                              "An instrument was used after its due date",
                              "Have it calibrated, or correct the date"};
inline constexpr Code checkFailed{"check-failed", translatable("A check has failed"),
                                  "A test report's measurement fails one of its checks",
                                  "The message names it and its cause"};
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
