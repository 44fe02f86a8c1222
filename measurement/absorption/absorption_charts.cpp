#include "measurement/absorption/absorption_charts.hpp"

#include "measurement/absorption/report_text.hpp"
#include "measurement/absorption/settings.hpp"
#include "measurement/absorption/virtual_materials.hpp"
#include "measurement/files/text_file.hpp"

#include <algorithm>

namespace ambilab::lab {
namespace {

using Bands = std::vector<AbsorptionBand>;

constexpr Band alphaRange{Hertz{89}, Hertz{11300}};

template <class Value>
Series seriesOf(std::string name, Ink ink, Stroke stroke, const Bands& bands, Value value) {
    Series series{std::move(name), ink, stroke};
    for (const AbsorptionBand& band : bands) {
        series.x.push_back(band.frequency.value);
        series.y.push_back(std::invoke(value, band));
    }
    return series;
}

} // namespace

Series alphaSeries(std::string name, Ink ink, const Bands& bands, double AbsorptionBand::* spread) {
    Series series = seriesOf(std::move(name), ink, Stroke::solid, bands, &AbsorptionBand::alpha);
    if (spread != nullptr)
        series.spread = seriesOf("", ink, {}, bands, spread).y;
    return series;
}

Chart shadedChart(std::string title, Axis y, const Bands& bands) {
    Chart chart = bandChart(std::move(title), std::move(y), alphaRange);
    for (std::size_t n = 0; n < bands.size(); ++n) {
        if (bands[n].isTrusted())
            continue;
        const auto between = [&](std::size_t a, std::size_t b) {
            return std::sqrt(bands[a].frequency.value * bands[b].frequency.value);
        };
        if (n == 0 || bands[n - 1].isTrusted())
            chart.untrusted.push_back({n == 0 ? 1 : between(n - 1, n), 0});
        chart.untrusted.back().high = n + 1 == bands.size() ? 1e6 : between(n, n + 1);
    }
    return chart;
}

namespace {

Chart alphaChart(const std::string& title, const AbsorptionView& view, const Bands& bands) {
    return shadedChart(title, {tr("α at {}", incidenceText(view.sample.geometry)), "", -0.1, 1.1}, bands);
}

/// Negative values are never hidden, within reason.
void makeRoomBelowZero(Chart& chart) {
    chart.y.low = std::clamp(std::floor(10 * valueRange(chart, {chart.x.low, chart.x.high}).low - 0.3) / 10,
                             -1.0, -0.1);
}

void addNegativeMarks(Chart& chart, Bands bands, Ink ink) {
    std::erase_if(bands, [](const AbsorptionBand& band) { return !band.flags.contains(Flag::negative); });
    const bool first = std::ranges::count(chart.series, Stroke::hollowPoints, &Series::stroke) == 0;
    if (!bands.empty() && bands.front().edges.low < bands.front().edges.high) {
        chart.series.push_back(
            seriesOf(tr("Negative"), ink, Stroke::hollowPoints, bands, &AbsorptionBand::alpha));
        chart.series.back().inLegend = first;
    }
}

void addTruth(Chart& chart, const AbsorptionView& view, const SampleResult& sample, Ink ink) {
    if (!view.session.isSimulated() || view.session.imported)
        return;
    const LabMaterial material = absorptionSettings(view.session).samples[sample.index].material;
    const MetresPerSecond speed = speedOfSound(view.session.temperature());
    chart.series.push_back(
        seriesOf(tr("{}, true", sample.name), ink, Stroke::dotted, bandsOf(sample.positions, view.resolution),
                 [&](const AbsorptionBand& band) {
                     return trueAbsorption(material, band.edges, speed, sample.positions.front().cosine);
                 }));
}

} // namespace

Chart absorptionChart(const AbsorptionView& view) {
    Chart chart = alphaChart(tr("Absorption with its expanded uncertainty (95 %)"), view,
                             bandsOf(view.sample.positions, view.resolution));
    for (const SampleResult& sample : view.result.samples) {
        const Bands bands = bandsOf(sample.positions, view.resolution);
        chart.series.push_back(
            alphaSeries(sample.name, Ink::plain(sample.index), bands, &AbsorptionBand::uncertainty));
        addTruth(chart, view, sample, Ink::plain(sample.index));
        addNegativeMarks(chart, bands, Ink::plain(sample.index));
    }
    for (const PlateCheck& plate : view.result.plates) {
        chart.series.push_back(alphaSeries(tr("Hard plate"), Ink::faint(),
                                           bandsOf(std::span(&plate.curve, 1), view.resolution)));
        chart.series.back().inLegend = &plate == &view.result.plates.front();
    }
    makeRoomBelowZero(chart);
    if (const TubeCurve& tube = absorptionSettings(view.session).tube; !tube.points.empty()) {
        Series& overlay =
            chart.series.emplace_back(Series{tr("Tube: {}", tube.name), Ink::neutral(), Stroke::dashed});
        for (const TubeCurve::Point& point : tube.points) {
            overlay.x.push_back(point.frequency.value);
            overlay.y.push_back(point.alpha);
        }
    }
    return chart;
}

Chart plateChart(const PlateCheck& plate) {
    const Bands bands = bandsOf(std::span(&plate.curve, 1), Resolution::third);
    Chart chart = shadedChart(plate.passes ? tr("The hard plate check has passed")
                                           : tr("The hard plate check has FAILED"),
                              {"α", "", -0.3, plate.passes ? 0.3 : 1.1}, bands);
    chart.series.push_back(alphaSeries(tr("Hard plate"), Ink::plain(0), bands, &AbsorptionBand::uncertainty));
    return chart;
}

Chart methodsChart(const AbsorptionView& view) {
    Chart chart = alphaChart(tr("{} by each method", view.sample.name), view,
                             bandsOf(view.sample.positions, view.resolution));
    for (const auto& [method, curve] : view.sample.byMethod)
        chart.series.push_back(alphaSeries(titleOf(method), Ink::plain(chart.series.size()),
                                           bandsOf(std::span(&curve, 1), view.resolution)));
    addTruth(chart, view, view.sample, Ink::neutral());
    makeRoomBelowZero(chart);
    return chart;
}

Chart positionsChart(const AbsorptionView& view) {
    const Bands mean = bandsOf(view.sample.positions, view.resolution);
    Chart chart = alphaChart(tr("{} at each position", view.sample.name), view, mean);
    chart.series.push_back(
        alphaSeries(tr("Mean ± standard deviation"), Ink::neutral(), mean, &AbsorptionBand::spread));
    for (const SurfaceCurve& position : view.sample.positions) {
        const std::size_t number = chart.series.size();
        chart.series.push_back(alphaSeries(tr("Position {}", number), Ink::plain(number - 1),
                                           bandsOf(std::span(&position, 1), view.resolution)));
        chart.series.back().stroke = Stroke::dashed;
    }
    makeRoomBelowZero(chart);
    return chart;
}

std::vector<Chart> impedanceCharts(const Bands& bands) {
    Chart factor = shadedChart(tr("Reflection factor"), {"R", "", -1.1, 1.1}, bands);
    Chart impedance = shadedChart(tr("Surface impedance"), {"Z / ρc", "", -10, 6}, bands);
    const auto addParts = [&](Chart& chart, auto value) {
        chart.series.push_back(seriesOf(tr("Real part"), Ink::plain(0), Stroke::solid, bands,
                                        [&](const AbsorptionBand& b) { return value(b).real(); }));
        chart.series.push_back(seriesOf(tr("Imaginary part"), Ink::plain(1), Stroke::dashed, bands,
                                        [&](const AbsorptionBand& b) { return value(b).imag(); }));
    };
    addParts(factor, [](const AbsorptionBand& band) { return band.reflection; });
    addParts(impedance, [](const AbsorptionBand& band) { return 1.0 / band.admittance; });
    factor.series.push_back(seriesOf(tr("Magnitude"), Ink::neutral(), Stroke::dotted, bands,
                                     [](const AbsorptionBand& b) { return std::abs(b.reflection); }));
    const Interval range = valueRange(impedance, {400, alphaRange.high.value});
    impedance.y = {"Z / ρc", "", std::min(-10.0, std::floor(range.low)),
                   std::max(6.0, std::ceil(range.high))};
    return {factor, impedance};
}

std::vector<Chart> modelCharts(const AbsorptionView& view) {
    const Bands bands = bandsOf(view.sample.positions, view.resolution);
    const Ink ink = Ink::plain(view.sample.index);
    Chart fit = alphaChart(view.sample.fit && view.sample.fit->construction.pores
                               ? tr("Fitted construction (Johnson, Champoux, Allard)")
                               : tr("Fitted construction (Miki)"),
                           view, bands);
    fit.series.push_back(alphaSeries(tr("Measured"), ink, bands));
    if (const auto& fitted = view.sample.fit)
        fit.series.push_back(seriesOf(tr("Fitted, {}", reactionName(view.sample)), Ink::neutral(),
                                      Stroke::dashed, bands, [&](const AbsorptionBand& band) {
                                          const dsp::ConstructionAtFrequency layer(
                                              fitted->construction, band.frequency,
                                              speedOfSound(view.session.temperature()));
                                          return dsp::absorptionOf(dsp::planeWaveReflection(
                                              layer, fitted->reaction, view.sample.positions.front().cosine));
                                      }));
    addTruth(fit, view, view.sample, ink);
    makeRoomBelowZero(fit);
    return {fit, estimatesChart(bands, absorptionSettings(view.session).ratedArea)};
}

Chart estimatesChart(const Bands& bands, SquareMetres ratedArea) {
    Chart chart = shadedChart(tr("Estimates for a diffuse field"), {"α", "", -0.1, 1.3}, bands);
    const auto add = [&](std::string name, Ink ink, auto value, auto spread) {
        chart.series.push_back(seriesOf(std::move(name), ink, Stroke::solid, bands, value));
        chart.series.back().spread = seriesOf("", ink, {}, bands, spread).y;
    };
    add(tr("αs of {:g} m² (Thomasson)", ratedArea.value), Ink::plain(1), &AbsorptionBand::sabineAlpha,
        &AbsorptionBand::sabineUncertainty);
    add(tr("Random incidence (Paris)"), Ink::plain(0), &AbsorptionBand::randomAlpha,
        &AbsorptionBand::randomUncertainty);
    chart.series.push_back(
        seriesOf(tr("Normal incidence"), Ink::faint(), Stroke::dashed, bands, &AbsorptionBand::normalAlpha));
    makeRoomBelowZero(chart);
    return chart;
}

} // namespace ambilab::lab
