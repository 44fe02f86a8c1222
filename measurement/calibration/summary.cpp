#include "measurement/calibration/summary.hpp"

#include "dsp/calibration/quality.hpp"
#include "dsp/core/statistics.hpp"

#include <algorithm>

namespace ambilab::lab {

Band judgedBand(Band trusted) {
    const Hertz high = std::min(Hertz{4000}, trusted.high);
    return {std::min(std::max(Hertz{400}, trusted.low), high / 2), high};
}

Score scoreIn(const dsp::PatternScore& score, const dsp::FrequencyGrid& grid, Band judged) {
    const dsp::Samples error = score.patternError();
    dsp::Samples levels;
    for (const dsp::OctaveBand& band : dsp::octaveBands(judged, 3))
        levels.push_back(powerLevel(dsp::bandMean(error, grid, band.edges)).value);
    return {Decibels{dsp::mean(levels)}, score.directionError(judged)};
}

CalibrationSummary summarise(const Calibration& calibration) {
    const dsp::ArrayTakes& takes = calibration.prepared.takes;
    const Verification& verification = calibration.verification;
    CalibrationSummary summary{judgedBand(calibration.trusted)};
    const auto score = [&](const dsp::PatternScore& sums) {
        return scoreIn(sums, takes.grid(), summary.judged);
    };
    summary.before = score(verification.before);
    summary.fitted = score(verification.after);
    summary.leftOut = score(verification.leftOut);
    summary.flawless = score(verification.flawless);

    dsp::Samples levels;
    for (std::size_t c = 0; c < takes.microphone.size(); ++c)
        levels.push_back(powerLevel(dsp::bandMean(dsp::powerOf(calibration.array.onAxis(c)), takes.grid(),
                                                  {Hertz{800}, Hertz{1250}}))
                             .value);
    for (const double level : levels) {
        summary.sensitivities.emplace_back(level - dsp::mean(levels));
        if (calibration.prepared.sensitivity)
            summary.absoluteSensitivities.push_back(*calibration.prepared.sensitivity *
                                                    amplitudeRatio(Decibels{level}));
    }

    const std::size_t kept = verification.takesNotLeftOut;
    summary.basis =
        kept == 0 ? tr("Each of the {} takes was judged with filters designed without it.", takes.size())
                  : tr("{} of the {} takes could not be left out of the design, so these figures flatter "
                       "the result.",
                       kept, takes.size());
    if (calibration.prepared.aimCorrected)
        summary.basis += tr(" The takes' directions are estimates from the takes themselves.");
    return summary;
}

} // namespace ambilab::lab
