#include "measurement/calibration/job.hpp"

#include "measurement/calibration/batch.hpp"
#include "measurement/calibration/checks.hpp"
#include "measurement/calibration/codes.hpp"
#include "measurement/calibration/design/bass.hpp"
#include "measurement/calibration/gain_checks.hpp"
#include "measurement/calibration/presentation/limits.hpp"
#include "measurement/calibration/presentation/report.hpp"
#include "measurement/calibration/presentation/verdict.hpp"
#include "measurement/calibration/procedure.hpp"
#include "measurement/calibration/settings.hpp"
#include "measurement/calibration/settings_json.hpp"
#include "measurement/calibration/take_kinds.hpp"
#include "measurement/core/version.hpp"
#include "measurement/virtual_equipment/equipment.hpp"

namespace ambilab::lab {

namespace {

class CalibrationJob final : public Job {
public:
    [[nodiscard]] std::string_view spelling() const override { return "calibration"; }
    [[nodiscard]] std::span<const TakeKind> takeKinds() const override { return calibrationTakeKinds; }
    [[nodiscard]] std::span<const Code> codes() const override { return calibrationCodes; }
    void describe(JsonFields& json, Session& session) const override {
        describeCalibrationSettings(json, session);
    }

    void validate(const Session& session) const override {
        lab::validate(calibrationSettings(session), session.microphone);
    }

    [[nodiscard]] Session fresh() const override { return newCalibration(); }
    void carryOver(const Session& last, Session& next) const override {
        calibrationSettings(next).referenceCalibration = calibrationSettings(last).referenceCalibration;
        calibrationSettings(next).plan = calibrationSettings(last).plan;
        calibrationSettings(next).design =
            forPurpose({}, calibrationSettings(last).design.purpose, last.rate);
    }
    void takeTypedValues(const Session& checked, Session& next) const override {
        const ReferenceCalibration& known = calibrationSettings(checked).referenceCalibration;
        ReferenceCalibration& reference = calibrationSettings(next).referenceCalibration;
        reference.sensitivity = reference.fileName == known.fileName ? known.sensitivity : std::nullopt;
    }
    [[nodiscard]] std::vector<Step> steps(const Session& session) const override {
        return calibrationSteps(session);
    }

    [[nodiscard]] std::string titleOfImported(const Session& session, const Take& take) const override {
        return placementTitle(session, take.placement);
    }
    [[nodiscard]] TakeRules takeRules(const Session& /*session*/) const override {
        return {.nulls = Nulls::byDirection, .noiseSpoilsResult = true, .sweepMayFollowNoise = true};
    }
    [[nodiscard]] std::vector<const Take*> replacedTakesInUse(const Session& session) const override {
        return replacedGainTakes(session);
    }
    [[nodiscard]] Findings check(const Session& session, const std::vector<const Take*>& takes,
                                 const Analyses& analyses) const override {
        return checkCalibrationTakes(session, takes, analyses);
    }

    [[nodiscard]] std::optional<Seconds> sweepDurationFor(std::span<const Take* const> takes,
                                                          const Analyses& analyses,
                                                          Seconds played) const override {
        return shortestSweepFor(takes, analyses, played);
    }

    void afterCheck(const CheckedSession& checked) const override { keepBatchRules(checked); }

    [[nodiscard]] Limits limits() const override {
        return {translatable("Largest values with which a microphone passes"),
                {directionErrorLimit, bassDirectionErrorLimit, patternErrorLimit, frontSpanLimit,
                 capsuleDeviationLimit, capsuleShapeLimit, capsulePatternLimit, capsuleAxisLimit,
                 capsuleNoiseLimit, capsuleBassLimit, dullnessLimit, polarityLimit}};
    }

    [[nodiscard]] std::optional<LimitValues> agreedLimits(const Session& session) const override {
        const std::optional<RecipeTerms>& recipe = calibrationSettings(session).recipe;
        return recipe ? std::optional(recipe->tolerances) : std::nullopt;
    }
    [[nodiscard]] DeliveryOffer deliveryOffer() const override { return {.filters = true}; }

    [[nodiscard]] Evaluation evaluate(const CheckedSession& checked, const ReportSettings& settings,
                                      Progress& progress) const override {
        return evaluationOf(checked.session, checked.findings,
                            calibrate(checked.session, checked.analyses, checked.findings, progress),
                            settings);
    }
    void report(const CheckedSession& checked, Report& report, Progress& progress) const override {
        reportCalibration(checked, report, progress);
    }
};

} // namespace

const Job& calibrationJob() {
    static const CalibrationJob job;
    return job;
}

JobFormats onlyCalibration() {
    static const std::array<const JobFormat*, 1> jobs{&calibrationJob()};
    return jobs;
}

Session newCalibration() {
    return {.job = &calibrationJob(),
            .created = timestamp(),
            .distance = Metres{2},
            .referenceMode = ReferenceMode::spareInput,
            .sweep = {.band = calibrationSweepBand, .followsNoise = true},
            .settings = CalibrationSettings{.design = defaultDesignAt(Session{}.rate),
                                            .referenceCalibration = virtualReferenceCalibration(),
                                            .closingGainCheck = true,
                                            .virtualRig = {.body = true}}};
}

} // namespace ambilab::lab
