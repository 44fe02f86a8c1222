#include "dsp/core/statistics.hpp"
#include "measurement/room/exploration.hpp"
#include "measurement/room/room_charts.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <utility>

namespace ambilab::lab {

namespace {

struct PlotPoint {
    double x;
    double y;
};

/// More than a screen has columns. Longer stretches keep each group's highest level.
constexpr std::size_t mostCurvePoints = 2000;
/// A later reflection's point is far away. It widens a drawing only while it is selected.
constexpr Seconds latestInView = milliseconds(80);

/// From 1 for the direct sound to nearly 0 for the weakest reflection.
double weightOf(const dsp::RoomArrival& arrival) {
    return std::clamp(1 - arrival.level / dsp::weakestReflection, 0.1, 1.2);
}

/// Until the room is closed, a clear reflection may be from a surface that has not been found.
bool hasPoint(const ReflectionViews& views, std::size_t id) {
    const Exploration& explored = views.explored;
    return views.surfaceOf(id) != nullptr ||
           (explored.paths && !views.survey.shape.volume() && !explored.paths->each[id].higherOrder &&
            !explored.arrivals.each[id].mixed);
}

/// The arrivals as marks, by kind, and a ring around the selected one.
void addMarks(const ReflectionViews& views, Chart& chart, double largest,
              const std::function<PlotPoint(std::size_t)>& pointOf) {
    const Exploration& explored = views.explored;
    Series unsure{explored.paths ? tr("No surface") : tr("Overlapping"), Ink::faint(), Stroke::points};
    Series plain{tr("Reflection"), Ink::plain(0), Stroke::points};
    Series echoes{tr("Echo"), Ink::plain(1), Stroke::points};
    Series direct{tr("Direct sound"), Ink::neutral(), Stroke::points};
    Series ring{tr("Selected"), Ink::plain(2), Stroke::hollowPoints};
    const auto add = [&](Series& marks, std::size_t id, double more, const std::string& label) {
        const PlotPoint point = pointOf(id);
        marks.x.push_back(point.x);
        marks.y.push_back(point.y);
        marks.sizes.push_back(4 + (largest - 4) * weightOf(explored.arrivals.each[id]) + more);
        marks.labels.push_back(label);
        marks.ids.push_back(id);
    };
    for (const std::size_t id : views.shown()) {
        const dsp::RoomArrival& arrival = explored.arrivals.each[id];
        const bool isEcho = arrival.echo != dsp::Audibility::unlikely;
        const std::string time = fmt::format("{:.1f} ms", arrival.delay.value * 1000);
        add(id == 0                                                   ? direct
            : isEcho                                                  ? echoes
            : (explored.paths ? !hasPoint(views, id) : arrival.mixed) ? unsure
                                                                      : plain,
            id, 0, isEcho && id != views.selected ? time : "");
        if (id == views.selected)
            add(ring, id, 8, time);
    }
    for (Series* marks : {&unsure, &plain, &echoes, &direct, &ring})
        if (!marks->x.empty())
            chart.series.push_back(std::move(*marks));
}

void hideLegend(Chart& chart) {
    for (Series& series : chart.series)
        series.inLegend = false;
}

/// A ray from each arrival's surface to the receiver; without a surface, one that is as long as it is loud.
/// The selected reflection also has its way from the source.
void addRays(const ReflectionViews& views, Chart& chart,
             const std::function<PlotPoint(dsp::Vector)>& project) {
    const Exploration& explored = views.explored;
    const RoomPosition position = views.survey.positions[explored.position].position;
    const Spot receiver = views.survey.settings.receiver(position.receiver);
    const dsp::Vector centre = explored.paths ? receiver.place.value_or(dsp::Vector{}) : dsp::Vector{};
    const auto endOf = [&](std::size_t id) {
        const dsp::RoomArrival& arrival = explored.arrivals.each[id];
        if (!explored.paths)
            return project(arrival.direction.unitVector() * weightOf(arrival));
        const dsp::SoundPath& path = explored.paths->each[id];
        return project(id == 0 || hasPoint(views, id) ? path.point
                                                      : centre + path.bearing * weightOf(arrival));
    };
    Series rays{.name = tr("Rays"), .ink = Ink::faint(), .isPath = true};
    Series chosen{.name = tr("Selected"), .ink = Ink::plain(2), .isPath = true};
    const auto lineTo = [](Series& line, PlotPoint point) {
        line.x.push_back(point.x);
        line.y.push_back(point.y);
    };
    for (const std::size_t id : views.shown()) {
        Series& line = id == views.selected ? chosen : rays;
        const PlotPoint end = endOf(id);
        lineTo(line, project(centre));
        lineTo(line, end);
        if (id == views.selected && hasPoint(views, id))
            lineTo(line, endOf(0));
        lineTo(line, {NAN, NAN});
        if (explored.paths && (id == views.selected || explored.arrivals.each[id].delay < latestInView)) {
            chart.x = {chart.x.quantity, "m", std::min(chart.x.low, end.x - 0.7),
                       std::max(chart.x.high, end.x + 0.7)};
            chart.y = {chart.y.quantity, "m", std::min(chart.y.low, end.y - 0.7),
                       std::max(chart.y.high, end.y + 0.7)};
        }
    }
    chart.series = {rays, chosen};
    const PlotPoint origin = project(centre);
    chart.series.push_back({.name = tr("Receiver"),
                            .ink = Ink::neutral(),
                            .stroke = Stroke::hollowPoints,
                            .x = {origin.x},
                            .y = {origin.y},
                            .sizes = {8},
                            .labels = {""}});
    addMarks(views, chart, 10, endOf);
    hideLegend(chart);
}

} // namespace

Chart ReflectionViews::energyTime() const {
    const dsp::EnergyTimeCurve& curve = explored.curve;
    const Seconds first = from - (to - from) * 0.02;
    Chart chart{tr("Energy-time curve (ETC), {}", bandText(explored.arrivals.band)),
                {tr("Time after the direct sound"), "ms", first.value * 1000, to.value * 1000},
                {tr("Level"), "dB", -50, 8}};
    const auto indexAt = [&](Seconds time) {
        return static_cast<std::size_t>(
            std::clamp((time - curve.start) / curve.step, 0.0, real(curve.levels.size())));
    };
    const std::size_t end = indexAt(to);
    const std::size_t group = (end - std::min(end, indexAt(first))) / mostCurvePoints + 1;
    Series levels{.name = tr("Energy"), .ink = Ink::faint(), .inLegend = false};
    for (std::size_t n = indexAt(first); n + group <= end; n += group) {
        const auto highest = std::max_element(curve.levels.begin() + static_cast<std::ptrdiff_t>(n),
                                              curve.levels.begin() + static_cast<std::ptrdiff_t>(n + group));
        levels.x.push_back(
            (curve.start + curve.step * static_cast<double>(highest - curve.levels.begin())).value * 1000);
        levels.y.push_back(highest->value);
    }
    if (!levels.y.empty()) {
        chart.y.high = std::max(chart.y.high, std::ranges::max(levels.y) + 8);
        chart.y.low = std::clamp(10 * std::floor(dsp::median(levels.y) / 10 - 2), -100.0, chart.y.low);
    }
    chart.series.push_back(std::move(levels));
    chart.untrusted = {{dsp::latestReflection.value * 1000, 1e7}};
    addMarks(*this, chart, 8, [this](std::size_t id) {
        return PlotPoint{explored.arrivals.each[id].delay.value * 1000,
                         explored.arrivals.each[id].level.value};
    });
    return chart;
}

Chart ReflectionViews::plan() const {
    Chart chart{.title = tr("From above"),
                .x = {tr("← left, right →"), "", -1.2, 1.2},
                .y = {tr("back, front →"), "", -1.2, 1.2},
                .toScale = true};
    if (explored.paths) {
        chart = planChart(survey);
        addRays(*this, chart, [](dsp::Vector v) { return PlotPoint{v.x, v.y}; });
    } else {
        addRays(*this, chart, [](dsp::Vector v) { return PlotPoint{-v.y, v.x}; });
    }
    return chart;
}

Chart ReflectionViews::section() const {
    Chart chart{.title = tr("From the right"),
                .x = {tr("← back, front →"), "", -1.2, 1.2},
                .y = {tr("down, up →"), "", -1.2, 1.2},
                .toScale = true};
    if (explored.paths)
        chart = {.title = tr("Section"), .x = planChart(survey).x, .y = {"z", "m", 0, 2}, .toScale = true};
    addRays(*this, chart, [](dsp::Vector v) { return PlotPoint{v.x, v.z}; });
    return chart;
}

Chart ReflectionViews::sphere() const {
    Chart chart{tr("Direction map"),
                {.quantity = tr("← left, azimuth, right →"),
                 .unit = "°",
                 .low = -180,
                 .high = 180,
                 .reversed = true,
                 .tickStep = 90},
                {.quantity = tr("Elevation"), .unit = "°", .low = -90, .high = 90, .tickStep = 45}};
    const Spot receiver = survey.settings.receiver(survey.positions[explored.position].position.receiver);
    if (const auto photo = survey.pictures.find(receiver.photo); photo != survey.pictures.end())
        for (const double turn : {-360.0, 0.0, 360.0})
            if (const double middle = receiver.photoAzimuth.value + turn; std::abs(middle) < 360)
                chart.backdrops.push_back({photo->second, {middle + 180, middle - 180}, {-90, 90}, 0.85});
    addMarks(*this, chart, 16, [this](std::size_t id) {
        const dsp::Direction direction = explored.arrivals.each[id].direction;
        return PlotPoint{direction.azimuth.value, direction.elevation.value};
    });
    hideLegend(chart);
    return chart;
}

} // namespace ambilab::lab
