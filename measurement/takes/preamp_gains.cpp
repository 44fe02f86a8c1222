#include "measurement/takes/preamp_gains.hpp"

#include "dsp/core/statistics.hpp"

#include <algorithm>

namespace ambilab::lab {

double measuredGain(const TakeAnalysis& analysis) {
    const dsp::TimeWindow window{milliseconds(10), milliseconds(20)};
    const dsp::FrequencyGrid grid = gridFor(analysis.main().around.rate, window);
    return std::sqrt(dsp::bandMean(dsp::powerOf(analysis.main().spectra(window, grid).front()), grid,
                                   {Hertz{500}, Hertz{4000}}));
}

PreampGains preampGains(const Session& session, const Analyses& analyses) {
    std::vector<std::optional<Decibels>> levels(session.microphone.size());
    std::ranges::copy(session.typedGains, levels.begin());
    for (const Take* take : session.currentTakes(preampTake))
        if (auto& level = levels[*take->placement.capsule];
            !level && !take->placement.isRepeat && analyses.at(take->number)->facts.front().responds)
            level = amplitudeLevel(measuredGain(*analyses.at(take->number)));

    dsp::Samples known;
    for (const auto& level : levels)
        if (level)
            known.push_back(level->value);
    const Decibels average{dsp::mean(known)};
    PreampGains gains;
    for (std::size_t input = 0; input < levels.size(); ++input) {
        gains.factors.push_back(amplitudeRatio(levels[input].value_or(average) - average));
        if (!levels[input])
            gains.unknown.push_back(input);
    }
    return gains;
}

} // namespace ambilab::lab
