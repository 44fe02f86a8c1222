#include "measurement/calibration/presentation/product_verdict.hpp"

#include "dsp/core/statistics.hpp"
#include "measurement/calibration/design/scope.hpp"
#include "measurement/core/finding_groups.hpp"

#include <algorithm>
#include <cmath>

namespace ambilab::lab {
namespace {

Criterion undecided(Criterion criterion, std::string why) {
    criterion.state = CriterionState::open;
    criterion.measured = std::move(why);
    return criterion;
}

/// `names` has one entry for each curve; an empty one is left out of the text. Above `highestTrusted` the
/// curves decide nothing.
Criterion maskCriterion(std::string key, const std::string& subject, const ResponseMask& mask,
                        std::span<const dsp::MagnitudeCurve> curves, const std::vector<std::string>& names,
                        std::optional<Hertz> highestTrusted = {}) {
    const std::vector<Hertz> thirds = thirdsOf(mask);
    Criterion criterion{std::move(key),
                        tr("{} within the mask, {}", subject, bandText({thirds.front(), thirds.back()}))};
    const dsp::MagnitudeCurve lowest = boundOf(mask, &MaskPoint::lowest);
    const dsp::MagnitudeCurve highest = boundOf(mask, &MaskPoint::highest);
    std::optional<double> least;
    std::optional<Hertz> missing;
    std::optional<Hertz> modelled;
    for (const Hertz third : thirds)
        for (std::size_t n = 0; n < curves.size(); ++n) {
            const auto point =
                std::ranges::find(curves[n].points, third, &dsp::MagnitudeCurve::Point::frequency);
            if (point == curves[n].points.end()) {
                missing = third;
                continue;
            }
            if (highestTrusted && third > *highestTrusted) {
                modelled = modelled.value_or(third);
                continue;
            }
            const double margin =
                std::isnan(point->level.value)
                    ? -HUGE_VAL
                    : std::min(point->level - lowest.at(third), highest.at(third) - point->level).value;
            if (least && margin >= *least)
                continue;
            least = margin;
            const double low = lowest.at(third).value;
            const double high = highest.at(third).value;
            criterion.value = point->level.value;
            criterion.limit = criterion.value < (low + high) / 2 ? low : high;
            const int decimals = decimalsAgainst(criterion.value, criterion.limit, 1);
            criterion.measured = tr("{:+.{}f} dB at {:g} Hz", criterion.value, decimals, third.value) +
                                 (names[n].empty() ? "" : " (" + names[n] + ")");
            criterion.required = tr("{0:+.{2}f} to {1:+.{2}f} dB", low, high, decimals);
        }
    if ((missing || modelled) && least.value_or(0) >= 0) {
        criterion.required = tr("the mask");
        return undecided(criterion, missing ? tr("not measured at {:g} Hz", missing->value)
                                            : tr("from {:g} Hz up, it needs a take on each capsule's axis",
                                                 modelled->value));
    }
    criterion.state = least.value() >= 0 ? CriterionState::pass : CriterionState::fail;
    return criterion;
}

std::vector<Criterion> maskCriteria(const Calibration& calibration, const std::vector<std::string>& names) {
    const ProductLimits& limits = calibration.productLimits;
    const DataSheet& sheet = calibration.dataSheet;
    if (!calibration.prepared.referenceUsed && (!limits.capsuleMask.empty() || !limits.outputMask.empty()))
        return {{.key = "masks",
                 .title = tr("Responses within their masks"),
                 .measured = tr("needs a reference"),
                 .required = tr("the masks")}};
    std::vector<Criterion> criteria;
    if (!limits.capsuleMask.empty()) {
        const AxisScope scope = axisScopeOf(calibration.prepared, calibration.trusted);
        // Where the model misses a body, it misses the golden unit's alike, so the two can still be compared.
        const bool alike = scope.modelled && !limits.goldenUnit.empty();
        criteria.push_back(
            maskCriterion("capsule_mask_db",
                          alike ? tr("Each capsule, modelled as for the golden unit,") : tr("Each capsule"),
                          limits.capsuleMask, sheet.responses, names,
                          scope.modelled && !alike ? std::optional(scope.trusted.high) : std::nullopt));
    }
    if (!limits.outputMask.empty())
        criteria.push_back(maskCriterion("output_mask_db", tr("W from the front"), limits.outputMask,
                                         std::span(&sheet.frontResponse, 1), {""}));
    return criteria;
}

Criterion sensitivityCriterion(const DataSheet& sheet, std::optional<double> least,
                               std::optional<double> most, const std::vector<std::string>& names) {
    dsp::Samples excess;
    for (const double own : sheet.sensitivities)
        excess.push_back(std::isnan(own) ? HUGE_VAL
                                         : std::max(least.value_or(0) / own, own / most.value_or(HUGE_VAL)));
    const std::size_t worst = excess.empty() ? 0 : dsp::indexOfMaximum(excess);
    const double found = excess.empty() ? NAN : sheet.sensitivities[worst];
    const bool isLow = !most || (least && *least / found > found / *most);
    Criterion criterion =
        (isLow ? atLeast : atMost)("sensitivity_mv_pa", tr("Each capsule's sensitivity"), found,
                                   (isLow ? least : most).value(), {2, " mV/Pa", " (" + names[worst] + ")"});
    if (most)
        criterion.required =
            least ? tr("{:g} to {:g} mV/Pa", *least, *most) : tr("at most {:g} mV/Pa", *most);
    return excess.empty() ? undecided(criterion, tr("not measured")) : criterion;
}

Criterion distortionCriterion(const DataSheet& sheet, double most, const std::vector<std::string>& names) {
    const std::size_t worst = sheet.distortions.empty() ? 0 : dsp::indexOfMaximum(sheet.distortions);
    const double found = sheet.distortions.empty() ? NAN : sheet.distortions[worst];
    Criterion criterion = atMost("distortion_percent", tr("Each capsule's THD at 1 kHz"), found, most,
                                 {2, " %", " (" + names[worst] + ")"});
    if (sheet.distortions.empty())
        return undecided(criterion, tr("not measured"));
    // Without a reference, the best capsule shows how much may be the loudspeaker's.
    const double ofRig = sheet.loudspeakerDistortion.value_or(std::ranges::min(sheet.distortions));
    if (found > most && found - ofRig <= most)
        return undecided(criterion, tr("{:.2f} %, of which {:.2f} % may be the loudspeaker's", found, ofRig));
    return criterion;
}

Criterion selfNoiseCriterion(const std::optional<SelfNoise>& noise, Decibels most,
                             const std::vector<std::string>& names) {
    const auto worst =
        noise ? static_cast<std::size_t>(std::ranges::max_element(noise->capsules) - noise->capsules.begin())
              : 0;
    const double found = noise ? noise->capsules[worst].value : NAN;
    Criterion criterion = atMost("self_noise_dba", tr("Each capsule's self-noise"), found, most.value,
                                 {1, " dB(A)", " (" + names[worst] + ")"});
    if (!noise)
        return undecided(criterion, tr("not measured"));
    if (noise->roomIsHeard && found > most.value)
        return undecided(criterion, tr("{:.1f} dB(A), including room noise", found));
    return criterion;
}

double roundedDown(double value, double perUnit) {
    return std::floor(value * perUnit) / perUnit;
}

} // namespace

std::vector<Criterion> productCriteria(const Calibration& calibration) {
    const ProductLimits& limits = calibration.productLimits;
    const DataSheet& sheet = calibration.dataSheet;
    std::vector<std::string> names;
    for (const dsp::Capsule& capsule : calibration.set.microphone.capsules)
        names.push_back(capsule.name);
    std::vector<Criterion> criteria = maskCriteria(calibration, names);
    if (limits.leastSensitivity || limits.mostSensitivity)
        criteria.push_back(
            sensitivityCriterion(sheet, limits.leastSensitivity, limits.mostSensitivity, names));
    if (limits.mostDistortion)
        criteria.push_back(distortionCriterion(sheet, *limits.mostDistortion, names));
    if (limits.mostSelfNoise)
        criteria.push_back(selfNoiseCriterion(sheet.noise, *limits.mostSelfNoise, names));
    return criteria;
}

ProductLimits limitsFromGoldenUnit(ProductLimits limits, const Calibration& golden, Decibels tolerance) {
    requireRange("The tolerance about a golden unit", tolerance.value, 0.1, 20, " dB");
    requireNoErrors(golden.set.origin.findings);
    const DataSheet& sheet = golden.dataSheet;
    const std::size_t thirds = sheet.responses.front().points.size();
    if (!golden.prepared.referenceUsed || thirds < 4)
        throw InputError("A golden unit must have been measured against a reference microphone, over more "
                         "than an octave.");
    limits.capsuleMask.clear();
    // The trusted band moves a little from unit to unit, so its outermost thirds are left out.
    for (std::size_t n = 1; n + 1 < thirds; ++n) {
        dsp::Samples levels;
        for (const dsp::MagnitudeCurve& curve : sheet.responses)
            levels.push_back(curve.points[n].level.value);
        const auto [low, high] = std::ranges::minmax(levels);
        limits.capsuleMask.push_back({sheet.responses.front().points[n].frequency,
                                      Decibels{roundedDown(low - tolerance.value, 10)},
                                      Decibels{-roundedDown(-high - tolerance.value, 10)}});
    }
    if (!sheet.sensitivities.empty()) {
        const auto [low, high] = std::ranges::minmax(sheet.sensitivities);
        limits.leastSensitivity = roundedDown(low / amplitudeRatio(tolerance), 100);
        limits.mostSensitivity = -roundedDown(-high * amplitudeRatio(tolerance), 100);
    }
    limits.goldenPlan = golden.plan;
    const FilterOrigin& origin = golden.set.origin;
    limits.goldenUnit =
        tr("{}, ± {:g} dB", origin.serial.empty() ? tr("without a serial number") : origin.serial,
           tolerance.value) +
        (origin.simulated ? tr(" (simulated)") : "");
    return limits;
}

} // namespace ambilab::lab
