#include "measurement/calibration/presentation/certificate_charts.hpp"

#include "dsp/spatial/harmonics.hpp"
#include "measurement/calibration/design/filter_designer.hpp"
#include "measurement/calibration/presentation/calibration_charts.hpp"
#include "measurement/calibration/presentation/polar_charts.hpp"

#include <algorithm>
#include <cmath>

namespace ambilab::lab {
namespace {

/// At the first, most arrays are at their best. At the second, their size begins to show.
constexpr Hertz midPattern{1000};
constexpr Hertz treblePattern{4000};

/// Takes within about 15° of one plane leave the output across that plane to the model alone.
constexpr double leastReachAlongAxis = 0.25;

bool isShownByTakes(const Calibration& calibration, std::size_t harmonic) {
    return std::ranges::any_of(calibration.prepared.takes.directions, [harmonic](dsp::Direction direction) {
        return std::abs(dsp::harmonics(direction, 1)[harmonic]) >= leastReachAlongAxis;
    });
}

Chart patternsIn(const Calibration& calibration, Plane plane, const std::string& title,
                 std::size_t sideways) {
    const dsp::ArrayTakes& takes = calibration.prepared.takes;
    const Cut cut = cutFor(plane);
    Chart chart = polarChart(title, cut);
    for (const Hertz frequency : {midPattern, treblePattern}) {
        if (!calibration.trusted.contains(frequency))
            continue;
        const std::size_t bin = takes.grid().nearestBin(frequency);
        const double colour = std::sqrt(calibration.prepared.capsuleColour[bin]);
        for (const std::size_t h : {dsp::acn::w, dsp::acn::x, sideways})
            if (dsp::visibleHarmonics(takes.microphone, 1)[h])
                chart.series.push_back(polarCurve(
                    tr("{}, {:g} kHz", dsp::harmonicName(h), frequency.value / 1000), Ink::harmonic(h),
                    frequency == midPattern ? Stroke::solid : Stroke::dashed, cut, [&](dsp::Direction d) {
                        return calibration.response.rowTimes(bin, h, calibration.array.response(d, bin)) *
                               colour;
                    }));
    }
    fitLevelAxis(chart, 30);
    return chart;
}

} // namespace

Chart certifiedResponse(const Calibration& calibration) {
    Chart chart = responseCharts(calibration).back();
    chart.title = calibration.prepared.referenceUsed
                      ? tr("Frequency response, calibrated")
                      : tr("Frequency response, calibrated, relative to the mean capsule");
    std::erase_if(chart.series, [&](const Series& series) {
        return series.ink.family == Ink::Family::harmonic && !isShownByTakes(calibration, series.ink.index);
    });
    chart.x.low = 20;
    if (const auto lowest = extrapolatedBelow(calibration.prepared, calibration.set.settings))
        chart.title += tr("; extrapolated below {:.0f} Hz", lowest->value);
    chart.x.high = std::min(chart.x.high, calibration.trusted.high.value);
    chart.y.low = -10;
    chart.y.high = 10;
    return chart;
}

std::vector<Chart> certifiedPatterns(const Calibration& calibration) {
    // The curves come from the fitted array, which only takes from all round support.
    if (calibration.scope != Scope::allRound)
        return {};
    std::vector<Chart> charts;
    if (isShownByTakes(calibration, dsp::acn::y))
        charts.push_back(
            patternsIn(calibration, Plane::horizontal, tr("Horizontal plane, modelled"), dsp::acn::y));
    if (isShownByTakes(calibration, dsp::acn::z) && !calibration.set.microphone.isPlanar())
        charts.push_back(patternsIn(calibration, Plane::median, tr("Vertical plane, modelled"), dsp::acn::z));
    if (charts.empty() || charts.front().series.empty())
        return {};
    charts.front().y = charts.back().y = std::max(
        charts.front().y, charts.back().y, [](const Axis& a, const Axis& b) { return a.high < b.high; });
    return charts;
}

} // namespace ambilab::lab
