#include "measurement/charts/chart.hpp"

#include "measurement/files/csv.hpp"

#include <algorithm>

namespace ambilab::lab {

Chart frequencyChart(std::string title, Axis y, Band trusted, Band shown) {
    return {std::move(title),
            {"Frequency", "Hz", shown.low.value, shown.high.value, true},
            std::move(y),
            {},
            {{1, trusted.low.value}, {trusted.high.value, 1e6}}};
}

Series perBinSeries(std::string name, Ink ink, Stroke stroke, std::span<const double> perBin,
                    const dsp::FrequencyGrid& grid) {
    Series series{std::move(name), ink, stroke};
    constexpr std::size_t pointsPerNeper = 100;
    for (std::size_t bin = 1; bin < grid.binsIn({Hertz{}, Hertz{24000}}).end;
         bin += 1 + bin / pointsPerNeper) {
        series.x.push_back(grid.frequency(bin).value);
        series.y.push_back(perBin[bin]);
    }
    return series;
}

Series levelSeries(std::string name, Ink ink, Stroke stroke, std::span<const double> power,
                   const dsp::FrequencyGrid& grid) {
    Series series = perBinSeries(std::move(name), ink, stroke, power, grid);
    for (double& value : series.y)
        value = powerLevel(value).value;
    return series;
}

Series timeSeries(std::string name, Ink ink, Stroke stroke, std::span<const double> samples, Hertz rate,
                  std::size_t origin) {
    Series series{std::move(name), ink, stroke, {}, {samples.begin(), samples.end()}};
    for (std::size_t n = 0; n < samples.size(); ++n)
        series.x.push_back((real(n) - real(origin)) / rate.value * 1000);
    return series;
}

Interval valueRange(const Chart& chart, Interval along) {
    std::optional<Interval> range;
    for (const Series& series : chart.series)
        for (std::size_t n = 0; n < series.x.size(); ++n)
            if (const double y = series.y[n];
                series.x[n] >= along.low && series.x[n] <= along.high && std::isfinite(y))
                range = range ? Interval{std::min(range->low, y), std::max(range->high, y)} : Interval{y, y};
    return range.value_or(Interval{0, 0});
}

void fitLevelAxis(Chart& chart, double span) {
    chart.y.high = 5 * std::ceil((valueRange(chart, {chart.x.low, chart.x.high}).high + 1) / 5);
    chart.y.low = chart.y.high - span;
}

std::string chartAsCsv(const Chart& chart) {
    const std::string unit = chart.y.unit.empty() ? "" : " (" + chart.y.unit + ")";
    std::vector<std::string> header{csvText(chart.x.label())};
    for (const Series& series : chart.series) {
        header.push_back(csvText(series.name + unit));
        if (!series.spread.empty())
            header.push_back(csvText(series.name + " ±" + unit));
    }
    if (!chart.untrusted.empty())
        header.emplace_back("trusted");
    if (chart.simulated)
        header.emplace_back("origin");
    std::string text = csvLine(header);

    for (auto leader = chart.series.begin(); leader != chart.series.end(); ++leader) {
        if (std::ranges::find(chart.series.begin(), leader, leader->x, &Series::x) != leader)
            continue;
        std::vector<bool> sameX;
        for (const Series& series : chart.series)
            sameX.push_back(series.x == leader->x);
        for (std::size_t n = 0; n < leader->x.size(); ++n) {
            const double x = leader->x[n];
            std::vector<std::string> cells{csvNumber(x)};
            for (std::size_t s = 0; s < sameX.size(); ++s) {
                const Series& series = chart.series[s];
                cells.push_back(sameX[s] ? csvNumber(series.y[n]) : "");
                if (!series.spread.empty())
                    cells.push_back(sameX[s] ? csvNumber(series.spread[n]) : "");
            }
            if (!chart.untrusted.empty())
                cells.emplace_back(
                    std::ranges::any_of(chart.untrusted, [x](Interval i) { return i.low < x && x < i.high; })
                        ? "0"
                        : "1");
            if (chart.simulated)
                cells.emplace_back("simulated");
            text += csvLine(cells);
        }
    }
    return text;
}

} // namespace ambilab::lab
