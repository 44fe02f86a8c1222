#include "measurement/present/chart.hpp"

#include "dsp/core/translation.hpp"
#include "measurement/files/csv.hpp"

#include <algorithm>

namespace ambilab::lab {

Chart frequencyChart(std::string title, Axis y, Band trusted, Band shown) {
    return {std::move(title),
            {tr("Frequency"), "Hz", shown.low.value, shown.high.value, true},
            std::move(y),
            {},
            {{1, trusted.low.value}, {trusted.high.value, 1e6}}};
}

Chart bandChart(std::string title, Axis y, Band shown) {
    Chart chart = frequencyChart(std::move(title), std::move(y), shown, shown);
    chart.x.inOctaves = true;
    chart.untrusted.clear();
    return chart;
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
    toDecibels(series);
    return series;
}

Series responseSeries(std::string name, Ink ink, Stroke stroke, std::span<const Complex> spectrum,
                      const dsp::FrequencyGrid& grid) {
    Series series = levelSeries(std::move(name), ink, stroke, dsp::powerOf(spectrum), grid);
    for (const double hertz : series.x)
        series.phase.push_back(fromRadians(std::arg(spectrum[grid.nearestBin(Hertz{hertz})])).value);
    return series;
}

Series thirdOctaveSeries(std::string name, Ink ink, Stroke stroke, const std::vector<double>& perBin,
                         const dsp::FrequencyGrid& grid, Band range) {
    Series series{std::move(name), ink, stroke};
    for (const dsp::OctaveBand& band : dsp::octaveBands(range, 3)) {
        series.x.push_back(band.centre.value);
        series.y.push_back(dsp::bandMean(perBin, grid, band.edges));
    }
    return series;
}

void toDecibels(Series& series) {
    for (double& value : series.y)
        value = powerLevel(value).value;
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

std::optional<double> mapValueAt(const Chart& chart, double x, double y) {
    const auto share = [](const Axis& axis, double at) {
        return axis.logarithmic ? std::log(at / axis.low) / std::log(axis.high / axis.low)
                                : (at - axis.low) / (axis.high - axis.low);
    };
    const double across = share(chart.x, x);
    const double up = share(chart.y, y);
    if (!chart.map || !(across >= 0 && across <= 1 && up >= 0 && up <= 1))
        return std::nullopt;
    const auto& column = chart.map->columns[std::lround(across * real(chart.map->columns.size() - 1))];
    const double value = column[std::lround(up * real(column.size() - 1))];
    return std::isfinite(value) ? std::optional(value) : std::nullopt;
}

} // namespace ambilab::lab
