#include "measurement/filters/filter_charts.hpp"

#include "dsp/calibration/quality.hpp"
#include "dsp/core/statistics.hpp"
#include "dsp/core/translation.hpp"
#include "dsp/signal/fft.hpp"
#include "dsp/spatial/harmonics.hpp"

#include <algorithm>
#include <fmt/format.h>

namespace ambilab::lab {

std::vector<Chart> filterCharts(const dsp::FilterMatrix& filters, const dsp::Microphone& microphone,
                                std::size_t output, Band trusted) {
    const std::string name = dsp::harmonicName(output);
    const dsp::FrequencyGrid grid{filters.rate(),
                                  dsp::fastFftSize(std::max<std::size_t>(2 * filters.taps(), 4096))};
    Chart taps{
        tr("Filters into {}: taps", name), {tr("Time after the known delay"), "ms"}, {tr("Amplitude"), ""}};
    Chart level = frequencyChart(tr("Filters into {}: gain", name), {tr("Gain"), "dB"}, trusted,
                                 {Hertz{20}, std::min(Hertz{24000}, grid.rate / 2)});
    dsp::Signal all{filters.rate(), {}};
    for (std::size_t c = 0; c < filters.inputs(); ++c) {
        const std::string input = c < microphone.size() ? microphone.capsules[c].name : tr("Input {}", c + 1);
        const std::span<const double> filter = filters.filter(output, c);
        all.channels.emplace_back(filter.begin(), filter.end());
        taps.series.push_back(
            timeSeries(input, Ink::capsule(c), Stroke::solid, filter, filters.rate(), filters.delay()));
        level.series.push_back(responseSeries(input, Ink::capsule(c), Stroke::solid,
                                              dsp::centredSpectrum(filter, filters.delay(), grid.fftSize),
                                              grid));
        taps.series.back().inLegend = level.series.back().inLegend = filters.inputs() <= 16;
    }
    const double peakAt = std::round(2 * taps.series.front().x[dsp::indexOfMaximum(summedPower(all))]) / 2;
    taps.x.low = peakAt - 0.6;
    taps.x.high = peakAt + 0.6;
    const Interval range = valueRange(taps, {taps.x.low, taps.x.high});
    taps.y.high = 1.1 * std::max({range.high, -range.low, 1e-3});
    taps.y.low = -taps.y.high;
    fitLevelAxis(level, 40);
    return {taps, level};
}

Chart whiteNoiseGainChart(const dsp::SpectrumMatrix& encoder, Band trusted) {
    Chart chart = frequencyChart(tr("White noise gain, re one capsule"), {tr("Gain"), "dB"}, trusted);
    for (int order = 0; dsp::harmonicCount(order) <= encoder.rows(); ++order) {
        dsp::Samples highest(encoder.bins());
        for (std::size_t h = dsp::harmonicCount(order - 1); h < dsp::harmonicCount(order); ++h)
            std::ranges::transform(highest, dsp::whiteNoiseGain(encoder, h), highest.begin(),
                                   std::ranges::max);
        chart.series.push_back(levelSeries(tr("Order {}", order), Ink::plain(chart.series.size()),
                                           Stroke::solid, highest, encoder.grid()));
    }
    fitLevelAxis(chart, 50);
    return chart;
}

} // namespace ambilab::lab
