#pragma once

#include "dsp/calibration/aim.hpp"
#include "dsp/calibration/array_estimate.hpp"
#include "dsp/calibration/encoders.hpp"
#include "measurement/calibration/design/unit_checks.hpp"
#include "measurement/takes/take_analysis.hpp"

#include <optional>
#include <string>
#include <vector>

namespace ambilab::lab {

/// Sensitivities and levels "at 1 kHz" are means over this band.
inline constexpr Band sensitivityBand{Hertz{800}, Hertz{1250}};

/// The magnitudes of two responses in `sensitivityBand`, from the interface's output to its inputs.
struct MiddleResponses {
    double meanCapsule = 0; ///< At the mean of the capsules' gains.
    double reference = 0;
};

/// A session's takes, made ready for any method.
struct PreparedTakes {
    dsp::ArrayTakes takes; ///< Aligned, with the loudspeaker and the mean capsule divided out.
    std::vector<std::string> names;
    dsp::TimeWindow window;
    Band covered;               ///< By every take's stimulus.
    dsp::Samples capsuleColour; ///< Power gain of the mean capsule; flat without a reference.
    bool referenceUsed = false;
    std::optional<double>
        sensitivity; ///< Of the mean capsule around 1 kHz, in mV/Pa, where the reference allows.
    std::optional<MiddleResponses> atMiddle; ///< With a reference.
    std::vector<double> preampGains;         ///< Per capsule.
    dsp::ArrayTheory theory;
    std::optional<dsp::Rotation> mounting; ///< From the takes' labels to where they were heard from.
    std::optional<dsp::AimEstimate> aim;
    std::optional<Degrees> phaseOff; ///< Of the capsules against the reference.
    bool aimCorrected = false;
    std::optional<Degrees> sourceOffset; ///< Of the bass from the loudspeaker's axis. It has been removed.
    /// What the takes leave unexplained in the bass, before any aim is corrected and in the end.
    std::optional<Decibels> residualAsLabelled;
    std::optional<Decibels> residual;
    std::vector<CapsuleCondition> capsules;
    Hertz bassJudgedFrom;
    dsp::ArrayEstimate estimate;
    Findings findings;
};

/// Where the takes hold signal, and the time window resolves it.
Band usableBand(const PreparedTakes& prepared);

/// Whether some takes lie along this axis, or well apart on it.
bool spansAxis(const dsp::ArrayTakes& takes, dsp::Direction axis);

/// Throws InputError if the settings cannot be met or there is no take of the array.
PreparedTakes prepareTakes(const Session& session, const Analyses& analyses);

/// "23° (yaw 23°, pitch 0°, roll 1°)"
std::string rotationText(const dsp::Rotation& rotation);

} // namespace ambilab::lab
