#pragma once

#include "dsp/calibration/wiring.hpp"
#include "measurement/core/names.hpp"

#include <fmt/format.h>
#include <variant>

namespace ambilab::lab {

enum class Severity { warning, error };
constexpr auto namesOf(Severity) {
    return std::to_array<Name<Severity>>(
        {{Severity::warning, "warning", "Warning"}, {Severity::error, "error", "Error"}});
}

/// The spellings are stable: scripts rely on them.
enum class Code {
    clipped,
    silent,
    lowSnr,
    dropout,
    truncated,
    swappedChannels,
    invertedPolarity,
    wrongDirection,
    gainChanged,
    clockDrift,
    distortion,
    earlyReflection,
    rateMismatch,
    unexplainedTake,
    aimCorrected,
    misaligned,
    unusedChannels,
    alreadyBFormat,
    tagsLost,
    resampledFilters,
    lowerOrder,
    nearField,
    shortDecay,
    uncalibrated,
    frontBack,
    preampResponse,
    noPreampGains,
    noReference,
    fewDirections,
    highResidual,
    limitedBoost,
    shortFilters,
    simulated,
    clippedOutput,
    disturbed,
    noTurnedTake,
    simplerMethod,
    noWindow,
    estimatedSpacing,
    plateCheck,
    oldFreeField,
    negativeAbsorption,
};
constexpr auto namesOf(Code) {
    using enum Code;
    return std::to_array<Name<Code>>({
        {clipped, "clipped", "Clipped"},
        {silent, "silent", "No signal"},
        {lowSnr, "low-snr", "Too noisy"},
        {dropout, "dropout", "Dropout"},
        {truncated, "truncated", "Cut short"},
        {swappedChannels, "swapped-channels", "Swapped cables"},
        {invertedPolarity, "inverted-polarity", "Inverted polarity"},
        {wrongDirection, "wrong-direction", "Wrong direction"},
        {gainChanged, "gain-changed", "Gain changed"},
        {clockDrift, "clock-drift", "Clock drift"},
        {distortion, "distortion", "Distortion"},
        {earlyReflection, "early-reflection", "Early reflection"},
        {rateMismatch, "rate-mismatch", "Wrong sample rate"},
        {unexplainedTake, "unexplained-take", "Does not fit the geometry"},
        {aimCorrected, "aim-corrected", "Aim corrected"},
        {misaligned, "misaligned", "Mounting turned"},
        {unusedChannels, "unused-channels", "Channels not used"},
        {alreadyBFormat, "already-b-format", "B-format already"},
        {tagsLost, "tags-lost", "Time code not kept"},
        {resampledFilters, "resampled-filters", "Filters resampled"},
        {lowerOrder, "lower-order", "Orders differ"},
        {nearField, "near-field", "No near-field filters"},
        {shortDecay, "short-decay", "Too little decay"},
        {uncalibrated, "uncalibrated", "No filter set"},
        {frontBack, "front-back", "Opposite sides differ"},
        {preampResponse, "preamp-response", "Preamplifiers differ"},
        {noPreampGains, "no-preamp-gains", "Gains not known"},
        {noReference, "no-reference", "No reference"},
        {fewDirections, "few-directions", "Few directions"},
        {highResidual, "high-residual", "Takes disagree"},
        {limitedBoost, "limited-boost", "Equalisation limited"},
        {shortFilters, "short-filters", "Short filters"},
        {simulated, "simulated", "Simulated"},
        {clippedOutput, "clipped-output", "Output clipped"},
        {disturbed, "disturbed", "Disturbed"},
        {noTurnedTake, "no-turned-take", "No turned take"},
        {simplerMethod, "simpler-method", "Simpler method"},
        {noWindow, "no-window", "No time window"},
        {estimatedSpacing, "estimated-spacing", "Spacing estimated"},
        {plateCheck, "plate-check", "Hard plate"},
        {oldFreeField, "old-free-field", "Old free field"},
        {negativeAbsorption, "negative-absorption", "Negative absorption"},
    });
}

/// A take that was made from another direction than it says.
struct Relabelling {
    std::size_t take;
    dsp::Direction direction;
};

/// More sweeps for the takes to come.
struct Averaging {
    std::size_t sweeps;
};

/// A correction of the session that needs no new measurement.
using Repair = std::variant<std::vector<dsp::WiringFault>, Relabelling, Averaging>;

/// Something that the user must know about a take or a result, with its remedy.
struct Finding {
    Code code = Code::clipped;
    Severity severity = Severity::warning;
    std::string message;
    std::string take;           ///< Its name; empty if the finding is about the whole session.
    std::size_t takeNumber = 0; ///< 0 likewise.
    bool accepted = false;      ///< The user has chosen to go on in spite of this error.
    std::optional<Repair> repair;

    [[nodiscard]] bool blocks() const { return severity == Severity::error && !accepted; }
};

using Findings = std::vector<Finding>;

template <class... Args>
Finding warning(Code code, fmt::format_string<Args...> format, Args&&... args) {
    return {code, Severity::warning, fmt::format(format, std::forward<Args>(args)...)};
}

template <class... Args>
Finding error(Code code, fmt::format_string<Args...> format, Args&&... args) {
    return {code, Severity::error, fmt::format(format, std::forward<Args>(args)...)};
}

/// "error: front.wav: ... [clipped]"
std::string oneLine(const Finding& finding);

/// {"findings": [...]}
std::string findingsAsJson(const Findings& findings);

void append(Findings& findings, const Findings& more);

} // namespace ambilab::lab
