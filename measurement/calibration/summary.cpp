#include "measurement/calibration/summary.hpp"

#include "dsp/calibration/quality.hpp"
#include "dsp/core/statistics.hpp"

namespace ambilab::lab {

CalibrationSummary summarise(const Calibration& calibration) {
    const dsp::ArrayTakes& takes = calibration.prepared.takes;
    const Verification& verification = calibration.verification;
    const std::vector<bool> visible = dsp::visibleHarmonics(takes.microphone, calibration.set.settings.order);
    CalibrationSummary summary;
    summary.judged.high = std::min(Hertz{4000}, calibration.trusted.high);
    summary.judged.low = std::min(std::max(Hertz{400}, calibration.trusted.low), summary.judged.high / 2);

    const auto score = [&](const dsp::SpectrumMatrix& got) {
        const dsp::Samples error = dsp::patternError(got, verification.ideal, visible);
        dsp::Samples levels;
        for (const dsp::OctaveBand& band : dsp::octaveBands(summary.judged, 3))
            levels.push_back(powerLevel(dsp::bandMean(error, takes.grid(), band.edges)).value);
        return Score{Decibels{dsp::mean(levels)},
                     dsp::rmsDirectionError(got, takes.directions, summary.judged)};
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
    for (const double level : levels)
        summary.sensitivities.emplace_back(level - dsp::mean(levels));

    const std::size_t kept = verification.takesNotLeftOut;
    summary.basis =
        kept == 0
            ? fmt::format("Each of the {} takes was judged with filters designed without it.", takes.size())
            : fmt::format("{} of the {} takes could not be left out of the design, so these figures flatter "
                          "the result.",
                          kept, takes.size());
    return summary;
}

} // namespace ambilab::lab
