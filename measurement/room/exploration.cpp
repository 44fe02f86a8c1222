#include "measurement/room/exploration.hpp"

#include <algorithm>
#include <cmath>

namespace ambilab::lab {

namespace {

/// "Ceiling", or why no surface is named.
std::string surfaceText(const ReflectionViews& views, std::size_t id) {
    const Exploration& explored = views.explored;
    if (const ShapedSurface* surface = views.surfaceOf(id))
        return surface->surface.name;
    if (id == 0 || !explored.paths || explored.arrivals.each[id].mixed)
        return "";
    return explored.paths->each[id].higherOrder || views.survey.shape.volume() ? tr("Several surfaces")
                                                                               : tr("Not known");
}

std::string arrivalRemark(const dsp::RoomArrival& arrival) {
    std::vector<std::string> words;
    if (arrival.delay == Seconds{})
        words.push_back(tr("Direct sound"));
    if (arrival.echo != dsp::Audibility::unlikely)
        words.push_back(arrival.echo == dsp::Audibility::likely ? tr("Echo, likely heard")
                                                                : tr("Echo, possibly heard"));
    if (arrival.mixed)
        words.push_back(tr("Overlaps other sound, so its direction is uncertain"));
    return words.size() > 1 ? fmt::format("{}. {}", words[0], words[1]) : words.empty() ? "" : words.front();
}

std::string shortRemark(const dsp::RoomArrival& arrival) {
    return arrival.delay == Seconds{}                  ? tr("Direct")
           : arrival.echo == dsp::Audibility::likely   ? tr("Likely echo")
           : arrival.echo == dsp::Audibility::possible ? tr("Possible echo")
           : arrival.mixed                             ? tr("Overlapping")
                                                       : "";
}

} // namespace

Exploration explore(const Survey& survey, std::size_t position, std::optional<Band> band) {
    const RoomResult& result = survey.positions.at(position);
    Exploration explored{position, band ? result.arrivalsIn(band) : result.arrivals};
    explored.paths = survey.pathsOf(result, explored.arrivals);
    explored.curve = dsp::energyTimeCurve(result.response.sound, explored.arrivals);
    return explored;
}

Seconds usualStretchEnd(const dsp::RoomArrivals& arrivals) {
    constexpr Seconds step = milliseconds(50);
    /// What is weaker and later than the usual stretch is rarely what the user came for.
    constexpr Decibels notable{-20};
    Seconds end = milliseconds(100);
    for (const dsp::RoomArrival& each : arrivals.each)
        if (each.echo != dsp::Audibility::unlikely || each.level > notable)
            end = std::max(end, step * std::ceil(each.delay / step + 0.5));
    return end;
}

std::vector<std::size_t> ReflectionViews::shown() const {
    std::vector<std::size_t> ids;
    for (std::size_t id = 0; id < explored.arrivals.each.size(); ++id)
        if (const Seconds delay = explored.arrivals.each[id].delay; id == 0 || (delay >= from && delay <= to))
            ids.push_back(id);
    return ids;
}

const ShapedSurface* ReflectionViews::surfaceOf(std::size_t id) const {
    return id == 0 || !explored.paths
               ? nullptr
               : survey.surfaceOf(survey.positions[explored.position], explored.paths->each[id]);
}

Table ReflectionViews::table(const std::vector<std::size_t>& ids) const {
    const bool directional = explored.arrivals.directional;
    Table rows{"", {tr("Time (ms)"), tr("Level (dB)")}};
    if (directional)
        rows.header.insert(rows.header.end(), {tr("Azimuth (°)"), tr("Elevation (°)")});
    rows.header.push_back(explored.paths ? tr("Path (m)") : tr("Extra path (m)"));
    if (explored.paths)
        rows.header.push_back(tr("Reflected by"));
    rows.header.push_back(tr("Remark"));
    for (const std::size_t id : ids) {
        const dsp::RoomArrival& arrival = explored.arrivals.each.at(id);
        rows.rows.push_back({{arrival.delay.value * 1000, 1}, {arrival.level.value, 1}});
        std::vector<Cell>& row = rows.rows.back();
        if (directional)
            row.insert(row.end(), {Cell(arrival.direction.azimuth.value, 0),
                                   Cell(arrival.direction.elevation.value, 0)});
        row.emplace_back(explored.paths ? explored.paths->each[id].length.value
                                        : arrival.delay.value * survey.speed.value,
                         2);
        if (explored.paths)
            row.emplace_back(surfaceText(*this, id));
        row.emplace_back(shortRemark(arrival));
    }
    return rows;
}

std::string ReflectionViews::describe(std::size_t id) const {
    const dsp::RoomArrival& arrival = explored.arrivals.each.at(id);
    std::string text = tr("{:.1f} ms, {:.1f} dB", arrival.delay.value * 1000, arrival.level.value);
    if (const auto [azimuth, elevation] = arrival.direction; explored.arrivals.directional)
        text += tr(", from {:.0f}° {} and {:.0f}° {}", std::abs(azimuth.value),
                   azimuth.value < 0 ? tr("right") : tr("left"), std::abs(elevation.value),
                   elevation.value < 0 ? tr("down") : tr("up"));
    text += ".";
    if (const std::string remark = arrivalRemark(arrival); !remark.empty())
        text += fmt::format(" {}.", remark);
    if (const std::string surface = surfaceText(*this, id); !surface.empty())
        text += tr(" Reflected by: {}.", surface);
    return text;
}

} // namespace ambilab::lab
