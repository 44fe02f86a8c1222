#include "measurement/calibration/gathering.hpp"

#include "dsp/core/parallel.hpp"
#include "dsp/core/statistics.hpp"
#include "measurement/calibration/settings.hpp"
#include "measurement/calibration/take_kinds.hpp"
#include "measurement/takes/preamp_gains.hpp"

#include <algorithm>

namespace ambilab::lab {

std::vector<const Take*> arrayTakesAmong(std::vector<const Take*> takes) {
    std::erase_if(takes, [](const Take* take) {
        return !take->placement.arrayHearsSound() || take->placement.isRepeat;
    });
    return takes;
}

dsp::ArrayTakes gatherTakes(const Session& session, std::span<const Take* const> takes,
                            const Analyses& analyses, dsp::TimeWindow window,
                            const dsp::FrequencyGrid& grid) {
    const std::vector<double> gains = preampGains(session, analyses).factors;
    dsp::SpectrumMatrix measured(grid, session.microphone.size(), takes.size());
    std::vector<dsp::Direction> directions(takes.size());
    dsp::parallelIfMany(grid.bins() * measured.rows() * takes.size(), takes.size(), [&](std::size_t t) {
        directions[t] = takes[t]->placement.direction;
        const std::vector<dsp::Spectrum> spectra =
            analyses.at(takes[t]->number)->inputs->spectra(window, grid);
        for (std::size_t c = 0; c < measured.rows(); ++c) {
            const Connection connection = calibrationSettings(session).wiring.empty()
                                              ? Connection{c, false}
                                              : calibrationSettings(session).wiring[c];
            const double factor = (connection.inverted ? -1 : 1) / gains[connection.input];
            for (std::size_t bin = 0; bin < grid.bins(); ++bin)
                measured(bin, c, t) = spectra[connection.input][bin] * factor;
        }
    });
    return dsp::makeArrayTakes(session.microphone, session.propagation(), std::move(directions),
                               std::move(measured));
}

std::optional<dsp::Samples> referencePower(const Session& session, const Analyses& analyses,
                                           dsp::TimeWindow window, const dsp::FrequencyGrid& grid) {
    if (session.referenceMode == ReferenceMode::none)
        return std::nullopt;
    std::vector<const Take*> takes = session.currentTakes(referenceTake);
    if (takes.empty())
        takes = arrayTakesAmong(session.currentTakes());
    std::optional<dsp::Samples> sum;
    double count = 0;
    for (const Take* take : takes) {
        const TakeAnalysis& analysis = *analyses.at(take->number);
        if (!analysis.reference || analysis.facts.back().peak == 0)
            continue;
        const dsp::Samples power = dsp::powerOf(analysis.reference->spectra(window, grid).front());
        if (sum)
            std::ranges::transform(*sum, power, sum->begin(), std::plus{});
        else
            sum = power;
        ++count;
    }
    if (sum)
        for (double& power : *sum)
            power /= count;
    return sum;
}

Band commonBand(std::span<const Take* const> takes, const Analyses& analyses) {
    Band common = analyses.at(takes.front()->number)->band;
    for (const Take* take : takes) {
        const Band band = analyses.at(take->number)->band;
        common = {std::max(common.low, band.low), std::min(common.high, band.high)};
    }
    return common;
}

} // namespace ambilab::lab
