#include "measurement/calibration/presentation/capsule_charts.hpp"

#include "dsp/calibration/wiring.hpp"
#include "dsp/signal/fft.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <optional>
#include <utility>

namespace ambilab::lab {
namespace {

Chart capsuleAxisChart(const Calibration& calibration, const AxisScope& scope) {
    const PreparedTakes& prepared = calibration.prepared;
    Chart chart =
        frequencyChart((prepared.referenceUsed ? tr("Each capsule on its axis")
                                               : tr("On-axis response, relative to the mean capsule")) +
                           (scope.modelled ? tr(" (modelled)") : ""),
                       {tr("Level"), "dB", -10, 10}, scope.trusted);
    for (std::size_t c = 0; c < prepared.takes.microphone.size(); ++c) {
        dsp::Samples power = dsp::powerOf(calibration.array.onAxis(c));
        std::ranges::transform(power, prepared.capsuleColour, power.begin(), std::multiplies{});
        chart.series.push_back(levelSeries(prepared.takes.microphone.capsules[c].name, Ink::capsule(c),
                                           scope.modelled ? Stroke::dashed : Stroke::solid, power,
                                           prepared.takes.grid()));
    }
    return chart;
}

double largestShapeDeviation(const PreparedTakes& prepared) {
    double largest = 0;
    for (const CapsuleCondition& capsule : prepared.capsules)
        if (capsule.shape)
            largest = std::max(largest, std::abs(capsule.shape->level.value));
    return largest;
}

std::optional<Chart> capsuleShapeChart(const Calibration& calibration) {
    const PreparedTakes& prepared = calibration.prepared;
    const double limit = usualShapeLimit.value;
    const double reach = std::ceil(std::max(limit, largestShapeDeviation(prepared))) + 1;
    Chart chart = frequencyChart(tr("Relative to the other capsules, over all takes"),
                                 {tr("Level re 1 kHz"), "dB", -reach, reach}, calibration.trusted);
    for (std::size_t c = 0; c < prepared.capsules.size(); ++c) {
        Series series{prepared.takes.microphone.capsules[c].name, Ink::capsule(c)};
        for (const dsp::ShapeDeviation& third : prepared.capsules[c].curve) {
            series.x.push_back(third.frequency.value);
            series.y.push_back(third.level.value);
        }
        if (!series.x.empty())
            chart.series.push_back(std::move(series));
    }
    if (chart.series.empty())
        return std::nullopt;
    for (const double level : {limit, -limit}) {
        chart.series.push_back({tr("Usual limit"),
                                Ink::neutral(),
                                Stroke::dotted,
                                {shapeBand.low.value, shapeBand.high.value},
                                {level, level}});
        chart.series.back().inLegend = level > 0;
    }
    return chart;
}

std::optional<Chart> frontBackChart(const Calibration& calibration) {
    const dsp::ArrayTakes& takes = calibration.prepared.takes;
    const auto front = takes.find(dsp::front);
    const auto back = takes.find(dsp::back);
    if (!front || !back)
        return std::nullopt;
    Chart chart = frequencyChart(tr("Front/back check: each position, before and after a half turn"),
                                 {tr("Level"), "dB", -25, 5}, calibration.trusted);
    for (std::size_t c = 0; c < takes.microphone.size(); ++c) {
        const auto partner = dsp::partnerAfterHalfTurn(takes.microphone, c);
        if (!partner)
            return std::nullopt;
        const auto add = [&](std::size_t capsule, std::size_t take, const std::string& side, Stroke stroke) {
            chart.series.push_back(
                levelSeries(takes.microphone.capsules[capsule].name + side, Ink::capsule(capsule), stroke,
                            dsp::powerOf(takes.measured.spectrum(capsule, take)), takes.grid()));
        };
        add(c, *front, tr(", front"), Stroke::solid);
        add(*partner, *back, tr(", back"), Stroke::dashed);
    }
    return chart;
}

} // namespace

std::vector<Chart> capsuleCharts(const Calibration& calibration) {
    const AxisScope scope = axisScopeOf(calibration.prepared, calibration.trusted);
    std::vector<Chart> charts{capsuleAxisChart(calibration, scope)};
    if (std::optional<Chart> judged = capsuleShapeChart(calibration)) {
        const bool leads =
            scope.modelled || largestShapeDeviation(calibration.prepared) > usualShapeLimit.value;
        charts.insert(leads ? charts.begin() : charts.end(), std::move(*judged));
    }
    if (std::optional<Chart> check = frontBackChart(calibration))
        charts.push_back(std::move(*check));
    return charts;
}

} // namespace ambilab::lab
