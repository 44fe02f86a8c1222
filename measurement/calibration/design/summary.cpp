#include "measurement/calibration/design/summary.hpp"

#include "dsp/calibration/quality.hpp"
#include "dsp/core/statistics.hpp"
#include "dsp/spatial/harmonics.hpp"
#include "measurement/calibration/design/bands.hpp"
#include "measurement/calibration/design/filter_designer.hpp"

#include <algorithm>
#include <cmath>

namespace ambilab::lab {

namespace {

Score sphereScoreIn(const dsp::SphereScore& score, Band band) {
    return {score.patternError(band).value, score.directionError(band).value};
}

/// The level of the mean over the thirds, as the figures over the sphere have it.
Decibels meanPatternError(const dsp::PatternScore& score, const dsp::FrequencyGrid& grid, Band band) {
    const dsp::Samples error = score.patternError();
    dsp::Samples shares;
    for (const dsp::OctaveBand& third : dsp::octaveBands(band, 3))
        shares.push_back(dsp::bandMean(error, grid, third.edges));
    return powerLevel(dsp::mean(shares));
}

Degrees beyond(Degrees angle, Degrees unavoidable) {
    const double squares = angle.value * angle.value - unavoidable.value * unavoidable.value;
    return Degrees{squares < 0 ? 0 : std::sqrt(squares)};
}

Decibels beyond(Decibels level, Decibels unavoidable) {
    const Decibels above = level - std::max(unavoidable, bestRealPattern);
    return above < Decibels{} ? Decibels{} : above;
}

std::optional<AddedErrors> addedErrorsOf(const Calibration& calibration) {
    const dsp::ArrayTakes& takes = calibration.prepared.takes;
    const Band band = judgedBand(takes.microphone, takes.propagation.speed, calibration.trusted);
    const Band bass = bassOf(band);
    if (const auto& sphere = calibration.sphere) {
        const auto [angle, uncertainty] = sphere->after.directionError(band);
        const Score idealCapsules = sphereScoreIn(sphere->idealCapsules, band);
        const Degrees added = beyond(angle, idealCapsules.directionError);
        return AddedErrors{band,
                           {added, beyond(angle + uncertainty, idealCapsules.directionError) - added},
                           beyond(sphere->after.directionError(bass).value,
                                  sphere->idealCapsules.directionError(bass).value),
                           beyond(sphere->after.patternError(band).value, idealCapsules.patternError)};
    }
    if (calibration.scope == Scope::none)
        return std::nullopt;
    const dsp::PatternScore& leftOut = calibration.verification.leftOut;
    const dsp::PatternScore& idealCapsules = calibration.verification.idealCapsules;
    return AddedErrors{band,
                       {beyond(leftOut.directionError(band), idealCapsules.directionError(band)), {}},
                       beyond(leftOut.directionError(bass), idealCapsules.directionError(bass)),
                       beyond(meanPatternError(leftOut, takes.grid(), band),
                              meanPatternError(idealCapsules, takes.grid(), band))};
}

/// Counted upwards from the headline's band.
std::optional<Hertz> trebleTrustedTo(const Calibration& calibration, Band headline) {
    // In the treble a body has finer detail than the estimate, and simulated ones erred by up to this many
    // times the uncertainty. They were tried up to this frequency.
    constexpr double unseenDetail = 3;
    constexpr Hertz highestTreble{12500};
    const dsp::SphereScore& after = calibration.sphere->after;
    std::optional<Hertz> highest;
    for (std::size_t third = 0; third < after.thirds().size(); ++third) {
        const Hertz centre = after.thirds()[third].centre;
        if (centre < headline.low || dsp::nominal(centre) > std::min(calibration.trusted.high, highestTreble))
            continue;
        for (std::size_t h = 0; h < dsp::harmonicCount(1); ++h)
            if (after.diffuseLevel(h, third).uncertainty * unseenDetail > trustedTrebleLevel)
                return highest;
        highest = dsp::nominal(centre);
    }
    return highest;
}

std::string scopeText(const Calibration& calibration) {
    const dsp::ArrayTakes& takes = calibration.prepared.takes;
    switch (calibration.scope) {
    case Scope::none:
        return tr("There are too few takes to say anything about other directions.");
    case Scope::takes:
        return tr("No figure is given for the {}: the array model does not describe this microphone's body, "
                  "and the takes do not cover all directions.",
                  allRoundText(takes.microphone));
    case Scope::allRound:
        break;
    }
    std::string text = tr("{} directions were measured. The {} is modelled from them, with the capsules' "
                          "deviations and the body's scattering. ± is the expanded uncertainty (95 %).",
                          takes.size(), allRoundText(takes.microphone));
    if (takes.microphone.isPlanar())
        text += tr(" A flat ring is judged on azimuth alone.");
    if (!calibration.prepared.residual)
        text += tr(" So few takes cannot show the rig's own errors, so a good rig is assumed.");
    return text;
}

} // namespace

Band bassOf(Band band) {
    return {band.low, std::min(band.low * 2.5, band.high)};
}

Score scoreIn(const dsp::PatternScore& score, const dsp::FrequencyGrid& grid, Band band) {
    const dsp::Samples error = score.patternError();
    dsp::Samples levels;
    for (const dsp::OctaveBand& third : dsp::octaveBands(band, 3))
        levels.push_back(powerLevel(dsp::bandMean(error, grid, third.edges)).value);
    return {Decibels{dsp::mean(levels)}, score.directionError(band)};
}

CalibrationSummary summarise(const Calibration& calibration) {
    const dsp::ArrayTakes& takes = calibration.prepared.takes;
    const Verification& verification = calibration.verification;
    CalibrationSummary summary{headlineBand(calibration.trusted)};
    if (const auto& sphere = calibration.sphere) {
        summary.sphere = {
            sphere->after.directionError(summary.band), sphere->after.patternError(summary.band),
            sphereScoreIn(sphere->before, summary.band), sphereScoreIn(sphere->idealCapsules, summary.band)};
        summary.trebleTrustedTo = trebleTrustedTo(calibration, summary.band);
    }
    summary.added = addedErrorsOf(calibration);
    summary.scope = scopeText(calibration);

    const auto score = [&](const dsp::PatternScore& sums) {
        return scoreIn(sums, takes.grid(), summary.band);
    };
    summary.before = score(verification.before);
    summary.fitted = score(verification.after);
    summary.leftOut = score(verification.leftOut);
    summary.idealCapsules = score(verification.idealCapsules);

    dsp::Samples levels;
    for (std::size_t c = 0; c < takes.microphone.size(); ++c)
        levels.push_back(powerLevel(dsp::bandMean(dsp::powerOf(calibration.array.onAxis(c)), takes.grid(),
                                                  sensitivityBand))
                             .value);
    for (const double level : levels)
        summary.sensitivities.emplace_back(level - dsp::mean(levels));
    summary.absoluteSensitivities = calibration.dataSheet.sensitivities;

    const std::size_t kept = verification.takesNotLeftOut;
    summary.basis =
        kept == 0
            ? tr("Each of the {} takes was judged with filters that were designed without it "
                 "(leave-one-out).",
                 takes.size())
            : tr("{} of the {} takes could not be left out of the design, so these figures are optimistic.",
                 kept, takes.size());
    if (calibration.prepared.aimCorrected)
        summary.basis += tr(" The takes' directions are estimates from the takes themselves.");
    return summary;
}

std::string allRoundText(const dsp::Microphone& microphone) {
    return microphone.isPlanar() ? tr("whole horizon") : tr("whole sphere");
}

std::vector<std::string> reachOfFilters(const Calibration& calibration, const CalibrationSummary& summary) {
    std::vector<std::string> lines;
    if (summary.trebleTrustedTo)
        lines.push_back(tr("Up to {:g} kHz, the diffuse-field response of W and the first order is known "
                           "within about {:g} dB.",
                           summary.trebleTrustedTo->value / 1000, trustedTrebleLevel.value));
    if (const auto lowest = extrapolatedBelow(calibration.prepared, calibration.set.settings))
        lines.push_back(tr("The takes hold no usable signal below {:.0f} Hz. There the correction is "
                           "extrapolated, and the capsules keep their own roll-off.",
                           lowest->value));
    return lines;
}

} // namespace ambilab::lab
