#pragma once

#include "dsp/calibration/quality.hpp"
#include "measurement/calibration/design/summary.hpp"
#include "measurement/present/chart.hpp"
#include "measurement/present/table.hpp"
#include "measurement/takes/take_analysis.hpp"

#include <optional>
#include <span>
#include <string>
#include <vector>

namespace ambilab::lab {

/// One method, or somebody's filters, judged on a session's takes.
struct Contender {
    std::string name;
    std::optional<DesignSettings> settings; ///< None for filters from elsewhere.
    dsp::PatternScore sums;
    Score score;
    double correlation = 0;   ///< Like the next two, a mean over the judged band and the orders.
    Decibels levelDifference; ///< From the ideal, without regard to its sign.
    Decibels whiteNoiseGain;
    std::vector<std::optional<Band>> usable; ///< Per order, from 0.
    std::size_t takesNotLeftOut = 0;
};

struct Comparison {
    std::vector<Contender> ranking;    ///< The lowest pattern error first.
    std::vector<std::string> excluded; ///< Each method that the takes do not allow, with the reason.
    dsp::FrequencyGrid grid;
    Band trusted;
    Hertz limitingFrequency;
    Hertz aliasingFrequency;
    /// No usable band reaches higher: a few takes on the array's own axes look right far above the frequency
    /// where all other directions alias.
    Hertz usableLimit;
    int order = 1;
};

/// Runs every method on the same takes. `others` are filter sets or packed matrices with AmbiX outputs.
Comparison compareMethods(const Session& session, const Analyses& analyses, const std::vector<Path>& others,
                          Progress& progress);

Table comparisonTable(const Comparison& comparison);

/// Pattern error and spatial correlation over frequency, for the chosen contenders.
std::vector<Chart> comparisonCharts(const Comparison& comparison, std::span<const std::size_t> shown);

} // namespace ambilab::lab
