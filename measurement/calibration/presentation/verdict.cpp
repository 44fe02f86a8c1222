#include "measurement/calibration/presentation/verdict.hpp"

#include "dsp/calibration/encoders.hpp"
#include "dsp/signal/frequency_grid.hpp"
#include "dsp/spatial/harmonics.hpp"
#include "measurement/calibration/batch.hpp"
#include "measurement/calibration/codes.hpp"
#include "measurement/calibration/design/filter_designer.hpp"
#include "measurement/calibration/design/response_of_w.hpp"
#include "measurement/calibration/methods.hpp"
#include "measurement/calibration/presentation/limits.hpp"
#include "measurement/calibration/presentation/product_verdict.hpp"
#include "measurement/procedure/conclusion.hpp"
#include "measurement/procedure/report_frame.hpp"
#include "measurement/procedure/session_report.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <optional>
#include <stdexcept>

namespace ambilab::lab {
namespace {

/// As many as the quick plan has.
constexpr std::size_t fewestTakesToPass = 5;

/// Aiming 10° wrong leaves -16 dB, and the mildest wrong cable of a tetrahedron -3 dB.
constexpr Decibels mostWiringError{-10};
/// Above it, a body colours even sound capsules by more than the limit.
constexpr Band trebleBand{Hertz{2000}, Hertz{10000}};

/// From the lowest to the highest third octave of W, in the field for which it is equalised.
Decibels spanOfResponse(const Calibration& calibration, Band band) {
    const auto [low, high] = std::ranges::minmax(
        thirdOctaveSeries("", {}, {}, powerOfW(calibration), calibration.response.grid(), band).y);
    return powerLevel(high / low);
}

/// Collects criteria against the limits that the user has set.
struct Judge {
    const ReportSettings& settings;
    std::vector<Criterion>& criteria;

    void against(const Limit& limit, std::string title, double value, const std::string& remark = {}) const {
        criteria.push_back(
            atMost(std::string(limit.key), std::move(title), value, settings.valueOf(limit).value(),
                   {limit.decimals, (limit.unit == "dB" ? " " : "") + std::string(limit.unit), remark}));
    }
};

/// Judges the capsule for which `figure` is largest, if it gives one for any.
void judgeWorstCapsule(const Calibration& calibration, const Limit& limit, std::string criterion,
                       const std::function<std::optional<double>(const CapsuleCondition&)>& figure,
                       const Judge& judge) {
    std::optional<double> worst;
    std::string name;
    for (std::size_t c = 0; c < calibration.prepared.capsules.size(); ++c)
        if (const auto value = figure(calibration.prepared.capsules[c]);
            value && (!worst || *value > *worst || std::isnan(*value))) {
            worst = value;
            name = calibration.set.microphone.capsules[c].name;
        }
    if (worst)
        judge.against(limit, std::move(criterion), *worst, " (" + name + ")");
}

void judgeCapsules(const Calibration& calibration, const Judge& judge) {
    using Shown = std::optional<double>;
    const Band usable = usableBand(calibration.prepared);
    const std::vector<dsp::OctaveBand> thirds =
        dsp::octaveBands({std::max(shapeBand.low, usable.low), std::min(shapeBand.high, usable.high)}, 3);
    if (!thirds.empty())
        judgeWorstCapsule(
            calibration, capsuleShapeLimit,
            tr("Capsule response mismatch, {}",
               bandText({dsp::nominal(thirds.front().centre), dsp::nominal(thirds.back().centre)})),
            [](const CapsuleCondition& c) {
                return c.shape ? Shown(std::abs(c.shape->level.value)) : Shown();
            },
            judge);
    judgeWorstCapsule(
        calibration, capsuleBassLimit,
        tr("Capsule bass mismatch, from {:.0f} Hz", calibration.prepared.bassJudgedFrom.value),
        [](const CapsuleCondition& c) { return c.bass ? Shown(std::abs(c.bass->level.value)) : Shown(); },
        judge);
    judgeWorstCapsule(
        calibration, capsulePatternLimit, tr("Capsule pattern mismatch"),
        [](const CapsuleCondition& c) {
            return c.pattern ? Shown(std::abs(c.pattern->shareDeviation)) : Shown();
        },
        judge);
    judgeWorstCapsule(
        calibration, capsuleAxisLimit, tr("Capsule axis misalignment"),
        [](const CapsuleCondition& c) { return c.pattern ? Shown(c.pattern->axisDeviation.value) : Shown(); },
        judge);
    judgeWorstCapsule(
        calibration, capsuleNoiseLimit, tr("Capsule noise above the others"),
        [](const CapsuleCondition& c) { return c.excessNoise ? Shown(c.excessNoise->value) : Shown(); },
        judge);
}

std::string spellingOfScope(const Calibration& calibration) {
    switch (calibration.scope) {
    case Scope::none:
        return "none";
    case Scope::takes:
        return "takes";
    case Scope::allRound:
        return calibration.set.microphone.isPlanar() ? "horizon" : "sphere";
    }
    throw std::logic_error("a scope has no spelling");
}

std::string whyNoSelfNoise(const DataSheet& sheet) {
    return sheet.noise ? tr("The self-noise take contains room noise.")
                       : tr("It needs a self-noise take, and absolute sensitivities.");
}

template <class Member>
std::vector<double> valuesOf(const dsp::MagnitudeCurve& curve, Member member) {
    std::vector<double> values;
    for (const dsp::MagnitudeCurve::Point& point : curve.points)
        values.push_back(std::round(100 * (point.*member).value) / 100);
    return values;
}

std::vector<std::vector<Figure>> capsuleFigures(const Calibration& calibration,
                                                const CalibrationSummary& summary) {
    const DataSheet& sheet = calibration.dataSheet;
    std::vector<std::vector<Figure>> capsules;
    for (const auto& [shape, pattern, noise, curve, bass] : calibration.prepared.capsules) {
        const std::size_t c = capsules.size();
        capsules.push_back(
            {{"name", calibration.set.microphone.capsules[c].name},
             {"sensitivity_db", summary.sensitivities[c].value},
             {"response_deviation_db", shape ? shape->level.value : NAN},
             {"response_deviation_at_hz", shape ? dsp::nominal(shape->frequency).value : NAN},
             {"omni_share", pattern ? pattern->patternCoefficient : NAN},
             {"axis_deviation_deg", pattern ? pattern->axisDeviation.value : NAN},
             {"excess_noise_db", noise ? noise->value : NAN},
             {"sensitivity_mv_pa", sheet.sensitivities.empty() ? NAN : sheet.sensitivities[c]},
             {"distortion_percent", sheet.distortions.empty() ? NAN : sheet.distortions[c]},
             {"self_noise_dba", sheet.ownNoise() ? sheet.noise->capsules[c].value : NAN,
              whyNoSelfNoise(sheet)},
             {"response_db", valuesOf(sheet.responses[c], &dsp::MagnitudeCurve::Point::level)}});
    }
    return capsules;
}

/// What all capsules have in common, which only a reference shows.
void judgeMeanCapsule(const PreparedTakes& prepared, const Judge& judge) {
    if (!prepared.referenceUsed)
        return;
    double loss = 0;
    const Band treble{trebleBand.low, std::min(trebleBand.high, usableBand(prepared).high)};
    for (const dsp::OctaveBand& third : dsp::octaveBands(treble, 3))
        if (const double lost =
                -powerLevel(dsp::bandMean(prepared.capsuleColour, prepared.takes.grid(), third.edges)).value;
            !(lost <= loss))
            loss = lost;
    judge.against(dullnessLimit, tr("Treble loss of the mean capsule, {}", bandText(treble)), loss);
    if (prepared.phaseOff)
        judge.against(polarityLimit, tr("Polarity: the capsules' phase relative to the reference"),
                      prepared.phaseOff->value);
}

Criterion wiringCriterion(const Session& session, const WiringCheck& wiring) {
    Criterion criterion = atMost("wiring_db",
                                 wiring.isAfterMending ? tr("Pattern error with the wiring corrected")
                                                       : tr("Pattern error as the unit is wired"),
                                 wiring.worstError.value, mostWiringError.value, {1, " dB"});
    if (const std::string reason = session.reasonFor(0, codes::rewired);
        session.imported && !reason.empty()) {
        criterion.state = CriterionState::pass;
        criterion.required = tr("waived: the fault was in the rig");
    } else if (!wiring.isAfterMending) {
        // Among many capsules one wrong wire spoils the pattern little, and is a fault all the same.
        criterion.state = CriterionState::fail;
        criterion.required = tr("correct wiring");
    }
    return criterion;
}

void judgeUnit(const Calibration& calibration, const CalibrationSummary& summary, const Judge& judge) {
    if (!summary.added)
        return;
    const AddedErrors& added = *summary.added;
    const std::string band = bandText(added.band);
    judge.against(
        directionErrorLimit, tr("Direction error that this unit adds, {}", band), added.direction.value.value,
        summary.sphere ? tr(" (up to {:.1f}°)", (added.direction.value + added.direction.uncertainty).value)
                       : "");
    judge.against(bassDirectionErrorLimit,
                  tr("Added direction error in the bass, {}", bandText(bassOf(added.band))),
                  added.directionInBass.value);
    judge.against(patternErrorLimit,
                  tr("Pattern error that this unit adds to that of ideal capsules, {}", band),
                  added.pattern.value);
    if (std::ranges::count(calibration.set.origin.findings, codes::modelMismatch, &Finding::code) > 0)
        judge.criteria.push_back({.key = "model_fit",
                                  .title = tr("Fit of the array model to the microphone"),
                                  .state = CriterionState::fail,
                                  .measured = tr("poor"),
                                  .required = tr("good")});
    // Only the model gives the response from the front.
    if (summary.sphere)
        judge.against(frontSpanLimit,
                      tr("Peak-to-peak variation of the response {}{}, {}",
                         isFlatInDiffuseField(calibration.set.settings) ? tr("in a diffuse field")
                                                                        : tr("from the front"),
                         calibration.prepared.referenceUsed ? "" : tr(" (relative to the mean capsule)"),
                         band),
                      spanOfResponse(calibration, added.band).value);
    const auto farthest = std::ranges::max_element(summary.sensitivities, {}, [](Decibels level) {
        return std::isnan(level.value) ? HUGE_VAL : std::abs(level.value);
    });
    const std::string& name =
        calibration.set.microphone
            .capsules[static_cast<std::size_t>(farthest - summary.sensitivities.begin())]
            .name;
    judge.against(capsuleDeviationLimit, tr("Capsule sensitivity mismatch"), std::abs(farthest->value),
                  *farthest < Decibels{} ? tr(" ({}, weak)", name) : tr(" ({}, strong)", name));
    judgeCapsules(calibration, judge);
}

std::vector<Figure> figuresOf(const Calibration& calibration, const CalibrationSummary& summary) {
    const auto& sphere = summary.sphere;
    const auto& added = summary.added;
    const DataSheet& sheet = calibration.dataSheet;
    const Hertz none{NAN};
    const std::string noSensitivity =
        tr("It needs the reference microphone's sensitivity and its input's gain, or a calibrator.");
    const auto ofScope = [&](const char* key, double value) { return Figure{key, value, summary.scope}; };
    return {
        {"method", spellingOf(calibration.set.settings.method)},
        {"scope", spellingOfScope(calibration)},
        {"basis", summary.scope},
        {"from_hz", summary.band.low.value},
        {"to_hz", summary.band.high.value},
        ofScope("direction_error_deg", sphere ? sphere->directionError.value.value : NAN),
        ofScope("direction_error_uncertainty_deg", sphere ? sphere->directionError.uncertainty.value : NAN),
        ofScope("direction_error_before_deg", sphere ? sphere->before.directionError.value : NAN),
        ofScope("direction_error_unavoidable_deg", sphere ? sphere->unavoidable.directionError.value : NAN),
        ofScope("direction_error_at_takes_deg", added ? summary.leftOut.directionError.value : NAN),
        ofScope("pattern_error_db", sphere ? sphere->patternError.value.value : NAN),
        ofScope("pattern_error_uncertainty_db", sphere ? sphere->patternError.uncertainty.value : NAN),
        ofScope("pattern_error_before_db", sphere ? sphere->before.patternError.value : NAN),
        ofScope("pattern_error_unavoidable_db", sphere ? sphere->unavoidable.patternError.value : NAN),
        ofScope("judged_from_hz", added ? added->band.low.value : NAN),
        ofScope("judged_to_hz", added ? added->band.high.value : NAN),
        ofScope("direction_error_added_deg", added ? added->direction.value.value : NAN),
        ofScope("direction_error_added_in_bass_deg", added ? added->directionInBass.value : NAN),
        ofScope("pattern_error_added_db", added ? added->pattern.value : NAN),
        {"treble_trusted_to_hz", summary.trebleTrustedTo.value_or(none).value,
         tr("The takes do not limit the treble.")},
        {"extrapolated_below_hz",
         extrapolatedBelow(calibration.prepared, calibration.set.settings).value_or(none).value,
         tr("Nothing is extrapolated.")},
        {"sensitivity_mv_pa", meanSensitivityOf(sheet).value_or(NAN), noSensitivity},
        {"drive_level_db_spl", sheet.driveLevel ? sheet.driveLevel->value : NAN, noSensitivity},
        {"loudspeaker_distortion_percent", sheet.loudspeakerDistortion.value_or(NAN),
         tr("It needs a recorded sweep of the reference microphone.")},
        {"self_noise_w_dba", sheet.ownNoise() ? sheet.noise->w.value : NAN, whyNoSelfNoise(sheet)},
        {"self_noise_holds_room", sheet.noise && sheet.noise->roomIsHeard},
        {"response_hz", valuesOf(sheet.frontResponse, &dsp::MagnitudeCurve::Point::frequency)},
        {"capsules", capsuleFigures(calibration, summary)}};
}

} // namespace

Evaluation evaluationOf(const Session& session, const Findings& findings, const Calibration& calibration,
                        const ReportSettings& settings) {
    const CalibrationSummary summary = summarise(calibration);
    Evaluation evaluation{.kind = Document::certificate,
                          .item =
                              tr("{}, serial number {}", session.microphone.name, orNotGiven(session.serial)),
                          .figures = figuresOf(calibration, summary),
                          .criteria = productCriteria(calibration),
                          .findings = calibration.set.origin.findings};
    std::ranges::move(batchFigures(session, findings), std::back_inserter(evaluation.figures));
    if (calibration.wiring)
        evaluation.criteria.push_back(wiringCriterion(session, *calibration.wiring));
    judgeUnit(calibration, summary, {settings, evaluation.criteria});
    judgeMeanCapsule(calibration.prepared, {settings, evaluation.criteria});
    // Imported takes follow no plan that could say which are missing.
    if (const std::size_t takes = calibration.prepared.takes.size();
        session.imported && (calibration.scope == Scope::none || takes < fewestTakesToPass))
        evaluation.criteria.push_back({"directions", tr("Directions that were measured"), real(takes),
                                       real(fewestTakesToPass), CriterionState::open, std::to_string(takes),
                                       tr("at least {}, well spread", fewestTakesToPass)});
    return concluded(session, std::move(evaluation));
}

} // namespace ambilab::lab
