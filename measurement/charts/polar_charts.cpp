#include "measurement/charts/polar_charts.hpp"

#include "dsp/spatial/harmonics.hpp"

#include <algorithm>

namespace ambilab::lab {
namespace {

/// A plane as it is drawn: what points to the top of the chart, and what to its left.
struct Cut {
    dsp::Vector top;
    dsp::Vector left;
    std::vector<std::string> compass;

    [[nodiscard]] dsp::Direction at(Degrees angle) const {
        return dsp::directionOf(top * std::cos(radians(angle)) + left * std::sin(radians(angle)));
    }
    /// The angle of a direction that lies within 3° of the plane.
    [[nodiscard]] std::optional<Degrees> angleOf(dsp::Direction direction) const {
        const dsp::Vector v = direction.unitVector();
        if (std::abs(v.dot(top.cross(left))) > std::sin(radians(Degrees{3})))
            return std::nullopt;
        return fromRadians(std::atan2(v.dot(left), v.dot(top)));
    }
};

Cut cutFor(Plane plane, std::size_t harmonic) {
    if (plane == Plane::median || (plane == Plane::ownAxis && harmonic == dsp::acn::z))
        return {{0, 0, 1}, {1, 0, 0}, {"above", "front", "below", "back"}};
    if (plane == Plane::frontal)
        return {{0, 0, 1}, {0, 1, 0}, {"above", "left", "below", "right"}};
    return {{1, 0, 0}, {0, 1, 0}, {"front", "left", "back", "right"}};
}

Series curve(std::string name, Ink ink, Stroke stroke, const Cut& cut, const auto& amplitudeFrom) {
    Series series{std::move(name), ink, stroke};
    for (int angle = -180; angle <= 180; angle += 2) {
        series.x.push_back(angle);
        series.y.push_back(
            amplitudeLevel(std::abs(amplitudeFrom(cut.at(Degrees{static_cast<double>(angle)})))).value);
    }
    return series;
}

} // namespace

std::vector<Chart> polarCharts(const Calibration& calibration, Hertz frequency, Plane plane) {
    const dsp::ArrayTakes& takes = calibration.prepared.takes;
    const std::size_t bin = takes.grid().nearestBin(frequency);
    const double colour = std::sqrt(calibration.prepared.capsuleColour[bin]);
    std::vector<Chart> charts;
    for (const std::size_t h : {dsp::acn::w, dsp::acn::x, dsp::acn::y, dsp::acn::z}) {
        const Cut cut = cutFor(plane, h);
        Chart chart{fmt::format("{} at {:g} Hz{}", dsp::harmonicName(h), frequency.value,
                                calibration.trusted.contains(frequency) ? "" : " (not trusted)"),
                    {"Angle", "°", -180, 180},
                    {"Level", "dB"}};
        chart.compass = cut.compass;
        const auto add = [&](const std::string& when, Ink ink, Stroke line, Stroke dots,
                             const dsp::SpectrumMatrix& encoder) {
            const auto encode = [&](std::span<const Complex> capsules) {
                Complex sum;
                for (std::size_t c = 0; c < capsules.size(); ++c)
                    sum += encoder(bin, h, c) * capsules[c];
                return sum * colour;
            };
            chart.series.push_back(curve(when + ", modelled", ink, line, cut, [&](dsp::Direction d) {
                return encode(calibration.array.response(d, bin));
            }));
            Series measured{when + ", measured", ink, dots};
            for (std::size_t take = 0; take < takes.size(); ++take)
                if (const auto angle = cut.angleOf(takes.directions[take])) {
                    measured.x.push_back(angle->value);
                    measured.y.push_back(amplitudeLevel(std::abs(encode(takes.measured.column(bin, take)) /
                                                                 takes.propagation.nearField(
                                                                     dsp::orderOf(h), takes.grid(), bin)))
                                             .value);
                }
            if (!measured.x.empty())
                chart.series.push_back(std::move(measured));
        };
        add("Before", Ink::faint(), Stroke::dashed, Stroke::hollowPoints, calibration.plain);
        add("After", Ink::harmonic(h), Stroke::solid, Stroke::points, calibration.response);
        chart.series.push_back(curve("Ideal", Ink::neutral(), Stroke::dotted, cut,
                                     [h](dsp::Direction d) { return dsp::harmonics(d, 1)[h]; }));
        fitLevelAxis(chart, 30);
        charts.push_back(std::move(chart));
    }
    const Axis common = std::ranges::max(charts, {}, [](const Chart& chart) { return chart.y.high; }).y;
    for (Chart& chart : charts)
        chart.y = common;
    return charts;
}

} // namespace ambilab::lab
