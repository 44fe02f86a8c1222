#include "measurement/calibration/presentation/balloon_chart.hpp"

#include "dsp/core/translation.hpp"

#include <algorithm>
#include <fmt/format.h>
#include <map>
#include <tuple>

namespace ambilab::lab {

Chart balloonChart(std::string title, dsp::Direction viewpoint,
                   const std::function<Complex(dsp::Direction)>& amplitudeFrom) {
    constexpr int step = 6;
    constexpr std::size_t around = 360 / step;
    const dsp::Direction viewer{viewpoint.azimuth + Degrees{30}, viewpoint.elevation + Degrees{20}};
    struct Point {
        dsp::Direction direction;
        Complex amplitude;
    };
    std::vector<Point> points;
    double largest = 1e-9;
    for (int elevation = -90; elevation <= 90; elevation += step)
        for (int azimuth = 0; azimuth < 360; azimuth += step) {
            const dsp::Direction direction{Degrees{1.0 * azimuth}, Degrees{1.0 * elevation}};
            points.push_back({direction, amplitudeFrom(direction)});
            largest = std::max(largest, std::abs(points.back().amplitude));
        }
    // As seen, x points at the viewer, y to the right and z up.
    const auto seen = [&](const Point& point) {
        return dsp::inRoom(point.direction.unitVector() * (0.9 * std::abs(point.amplitude) / largest),
                           viewer);
    };
    const auto angleOf = [](dsp::Vector v) { return fromRadians(std::atan2(-v.y, v.z)).value; };

    std::multimap<double, Facet> byDepth;
    for (std::size_t n = 0; n + around < points.size(); ++n) {
        const std::size_t next = n - n % around + (n + 1) % around;
        const std::array corners{seen(points[n]), seen(points[next]), seen(points[next + around]),
                                 seen(points[n + around])};
        const dsp::Vector normal = (corners[2] - corners[0]).cross(corners[3] - corners[1]);
        Facet facet{{},
                    {},
                    Ink::plain((points[n].amplitude + points[next + around].amplitude).real() >= 0 ? 0 : 1),
                    std::abs(normal.dot(dsp::Vector{2, -1, 1}.normalised())) / (normal.length() + 1e-30),
                    points[n].direction,
                    amplitudeLevel(std::abs(points[n].amplitude))};
        for (std::size_t c = 0; c < corners.size(); ++c) {
            facet.x[c] = angleOf(corners[c]);
            facet.y[c] = std::hypot(corners[c].y, corners[c].z);
        }
        byDepth.emplace(corners[0].x + corners[2].x, facet);
    }

    Chart chart{
        tr("{}: peak {:+.1f} dB; blue in phase, orange inverted", title, amplitudeLevel(largest).value),
        {tr("Angle"), "°", -180, 180},
        {tr("Amplitude"), "", 0, 1}};
    chart.compass.resize(4);
    for (const auto& [depth, facet] : byDepth)
        chart.facets.push_back(facet);
    for (const auto& [name, axis, stroke] : {std::tuple{tr("x, front"), dsp::front, Stroke::solid},
                                             {tr("y, left"), dsp::left, Stroke::dashed},
                                             {tr("z, up"), dsp::above, Stroke::dotted}}) {
        const dsp::Vector tip = dsp::inRoom(axis.unitVector() * 1.05, viewer);
        chart.series.push_back(
            {name, Ink::neutral(), stroke, {angleOf(tip), angleOf(tip)}, {0, std::hypot(tip.y, tip.z)}});
    }
    return chart;
}

} // namespace ambilab::lab
