#include "measurement/calibration/calibrator.hpp"

#include "dsp/signal/levels.hpp"
#include "measurement/calibration/settings.hpp"
#include "measurement/calibration/take_kinds.hpp"
#include "measurement/takes/take_checks.hpp"

#include <algorithm>

namespace ambilab::lab {
namespace {

constexpr double thresholdOfHearingInPascals = 20e-6;
constexpr auto onOwnInput = "calibrator";
constexpr auto onCapsuleInput = "calibrator-input";
constexpr auto onOwnInputAgain = "closing-calibrator";

/// A faulty take gives no tone, even if its error has been accepted: every figure would rest on it.
std::optional<dsp::Tone> toneOf(const Take* take, const Session& session, const Analyses& analyses) {
    if (!usesCalibrator(session) || take == nullptr || take->placement.kind != calibratorTake)
        return std::nullopt;
    const TakeAnalysis& analysis = *analyses.at(take->number);
    if (!checkTake(session, *take, analysis).empty())
        return std::nullopt;
    return dsp::findTone(analysis.whole);
}

Step calibratorStep(const Session& session, const char* id, const std::string& title, std::size_t input) {
    return {.id = id,
            .group = tr("Calibrator"),
            .title = title,
            .instruction =
                tr("Connect the reference microphone to input {}, push it into the calibrator, and "
                   "switch that on at {:g} dB.",
                   input + 1, nominalCalibratorLevel(*calibrationSettings(session).calibratorLevel).value),
            .placement = {calibratorTake, {}, {}},
            .optional = true};
}

} // namespace

double pascalsOf(Decibels soundLevel) {
    return thresholdOfHearingInPascals * amplitudeRatio(soundLevel);
}

Decibels soundLevelOf(double pascals) {
    return amplitudeLevel(pascals / thresholdOfHearingInPascals);
}

bool usesCalibrator(const Session& session) {
    return calibrationSettings(session).calibratorLevel && session.referenceMode != ReferenceMode::none &&
           !session.imported;
}

void addCalibratorSteps(const Session& session, std::vector<Step>& steps) {
    if (!usesCalibrator(session))
        return;
    const Rig& rig = session.rig;
    if (std::ranges::count(rig.capsuleInputs, rig.referenceInput) == 0) {
        steps.push_back(calibratorStep(session, onCapsuleInput,
                                       tr("Tone at input {}", rig.capsuleInputs.front() + 1),
                                       rig.capsuleInputs.front()));
        steps.back().placement.capsule = 0;
    }
    steps.push_back(calibratorStep(session, onOwnInput, tr("Tone at input {}", rig.referenceInput + 1),
                                   rig.referenceInput));
}

Step closingCalibratorStep(const Session& session) {
    Step step =
        calibratorStep(session, onOwnInputAgain, tr("Repeat: calibrator"), session.rig.referenceInput);
    step.placement.isRepeat = true;
    return step;
}

std::optional<double> referenceScale(const Session& session, const Analyses& analyses) {
    const std::optional<dsp::Tone> tone = toneOf(session.takeFor(onOwnInput), session, analyses);
    if (!tone)
        return std::nullopt;
    const CalibrationSettings& settings = calibrationSettings(session);
    const dsp::MagnitudeCurve& response = settings.referenceCalibration.response;
    return tone->rms / pascalsOf(*settings.calibratorLevel) *
           amplitudeRatio(response.at(Hertz{1000}) - response.at(tone->frequency));
}

std::optional<Decibels> calibratedReferenceGain(const Session& session, const Analyses& analyses,
                                                const PreampGains& gains) {
    const std::optional<dsp::Tone> own = toneOf(session.takeFor(onOwnInput), session, analyses);
    const std::optional<dsp::Tone> other = toneOf(session.takeFor(onCapsuleInput), session, analyses);
    if (!own || !other || !gains.unknown.empty())
        return std::nullopt;
    return amplitudeLevel(own->rms / other->rms * gains.factors.front());
}

std::optional<double> toneOnOwnInput(const Session& session, const Take& take, const Analyses& analyses) {
    const bool isOnOwnInput = take.step == onOwnInput || take.step == onOwnInputAgain;
    const std::optional<dsp::Tone> tone = toneOf(isOnOwnInput ? &take : nullptr, session, analyses);
    return tone ? std::optional(tone->rms) : std::nullopt;
}

} // namespace ambilab::lab
