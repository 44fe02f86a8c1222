#include "measurement/calibration/presentation/polar_charts.hpp"

#include "dsp/spatial/harmonics.hpp"

#include <algorithm>

namespace ambilab::lab {
namespace {

/// One scale of 30 dB for all, whose rim lies just outside the highest curve.
void fitCircles(std::vector<Chart>& charts) {
    double highest = 0;
    for (const Chart& chart : charts)
        highest = std::max(highest, valueRange(chart, {-360, 360}).high);
    for (Chart& chart : charts) {
        chart.y.high = std::ceil(highest + 0.5);
        chart.y.low = chart.y.high - 30;
    }
}

} // namespace

Series polarCurve(std::string name, Ink ink, Stroke stroke, const Cut& cut,
                  const std::function<Complex(dsp::Direction)>& amplitudeFrom) {
    Series series{std::move(name), ink, stroke};
    for (int angle = -180; angle <= 180; angle += 2) {
        series.x.push_back(angle);
        series.y.push_back(
            amplitudeLevel(std::abs(amplitudeFrom(cut.at(Degrees{static_cast<double>(angle)})))).value);
    }
    return series;
}

Chart polarChart(std::string title, const Cut& cut) {
    Chart chart{std::move(title), {tr("Angle"), "°", -180, 180}, {tr("Level"), "dB"}};
    chart.compass = cut.compass;
    return chart;
}

std::vector<Chart> polarCharts(const Calibration& calibration, Hertz frequency, Plane plane) {
    const dsp::ArrayTakes& takes = calibration.prepared.takes;
    const std::size_t bin = takes.grid().nearestBin(frequency);
    const double colour = std::sqrt(calibration.prepared.capsuleColour[bin]);
    std::vector<Chart> charts;
    for (const std::size_t h : polarChannels) {
        const Cut cut = cutFor(plane, h);
        Chart chart = polarChart(tr("{} at {:g} Hz{}", dsp::harmonicName(h), frequency.value,
                                    calibration.trusted.contains(frequency) ? "" : tr(" (not trusted)")),
                                 cut);
        const auto add = [&](const std::string& when, Ink ink, Stroke line, Stroke dots,
                             const dsp::SpectrumMatrix& encoder) {
            const auto encode = [&](std::span<const Complex> capsules) {
                return encoder.rowTimes(bin, h, capsules) * colour;
            };
            chart.series.push_back(
                polarCurve(tr("{}, modelled", when), ink, line, cut,
                           [&](dsp::Direction d) { return encode(calibration.array.response(d, bin)); }));
            Series measured{tr("{}, measured", when), ink, dots};
            for (std::size_t take = 0; take < takes.size(); ++take)
                if (const auto angle = cut.angleOf(takes.labelled[take])) {
                    measured.x.push_back(angle->value);
                    measured.y.push_back(amplitudeLevel(std::abs(encode(takes.measured.column(bin, take)) /
                                                                 takes.propagation.nearField(
                                                                     dsp::orderOf(h), takes.grid(), bin)))
                                             .value);
                }
            if (!measured.x.empty())
                chart.series.push_back(std::move(measured));
        };
        add(tr("Before"), Ink::faint(), Stroke::dashed, Stroke::hollowPoints, calibration.plain);
        add(tr("After"), Ink::harmonic(h), Stroke::solid, Stroke::points, calibration.response);
        chart.series.push_back(polarCurve(tr("Ideal"), Ink::neutral(), Stroke::dotted, cut,
                                          [h](dsp::Direction d) { return dsp::harmonics(d, 1)[h]; }));
        charts.push_back(std::move(chart));
    }
    fitCircles(charts);
    return charts;
}

std::vector<Chart> polarOverlays(const Calibration& calibration, std::span<const Hertz> frequencies,
                                 Plane plane) {
    std::vector<Chart> overlays;
    for (std::size_t f = 0; f < frequencies.size(); ++f) {
        const std::vector<Chart> single = polarCharts(calibration, frequencies[f], plane);
        if (overlays.empty())
            overlays = single;
        for (std::size_t n = 0; n < single.size(); ++n) {
            Chart& chart = overlays[n];
            if (f == 0) {
                chart.title = tr("{}, calibrated", dsp::harmonicName(polarChannels[n]));
                chart.series = {single[n].series.back()};
            }

            for (Series series : single[n].series) {
                if (series.ink.family != Ink::Family::harmonic)
                    continue;
                const std::string name =
                    tr("{:g} Hz{}", frequencies[f].value,
                       calibration.trusted.contains(frequencies[f]) ? "" : tr(" (not trusted)"));
                series.inLegend = series.stroke == Stroke::solid;
                series.name = series.inLegend ? name : tr("{}, measured", name);
                series.ink = Ink::plain(f);
                chart.series.insert(chart.series.end() - 1, std::move(series));
            }
        }
    }
    fitCircles(overlays);
    return overlays;
}

} // namespace ambilab::lab
