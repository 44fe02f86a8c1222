#include "measurement/room/shape_views.hpp"

#include "measurement/room/room_charts.hpp"

#include <algorithm>

namespace ambilab::lab {

namespace {

/// In the part of a normal that points at the viewer. A surface with less is seen edge on.
constexpr double seenEdgeOn = 0.7;
/// Room for the names beside the outline.
constexpr Metres besideOutline{1};

/// A view in which x runs to the right, and `upwards` upwards.
struct OutlineView {
    Chart chart;
    double dsp::Vector::* upwards;
    double dsp::Vector::* depth;

    void trace(Series& line, const dsp::Polygon& polygon) {
        for (std::size_t n = 0; n <= polygon.corners.size() && !polygon.corners.empty(); ++n) {
            const dsp::Vector corner = polygon.corners[n % polygon.corners.size()];
            line.x.push_back(corner.x);
            line.y.push_back(corner.*upwards);
            for (const auto& [axis, value] : {std::pair{&chart.x, corner.x}, {&chart.y, corner.*upwards}}) {
                axis->low = std::min(axis->low, value - besideOutline.value);
                axis->high = std::max(axis->high, value + besideOutline.value);
            }
        }
        line.x.push_back(NAN);
        line.y.push_back(NAN);
    }

    void mark(Series& marks, const dsp::Polygon& polygon, const std::string& label, double size) const {
        marks.x.push_back(polygon.centre().x);
        marks.y.push_back(polygon.centre().*upwards);
        marks.sizes.push_back(size);
        marks.labels.push_back(label);
    }

    Chart drawn(const RoomShape& shape, const std::set<std::string>& treated) {
        Series truth{.name = tr("True"), .ink = Ink::faint(), .stroke = Stroke::dashed, .isPath = true};
        Series plain{.name = tr("Surface"), .ink = Ink::neutral(), .isPath = true};
        Series covered{.name = tr("To be treated"), .ink = Ink::plain(2), .isPath = true};
        Series patches{.name = tr("Echo"), .ink = Ink::plain(3), .isPath = true};
        Series names{.name = tr("Names"), .ink = Ink::neutral(), .stroke = Stroke::points, .inLegend = false};
        Series treatedNames{
            .name = covered.name, .ink = covered.ink, .stroke = Stroke::points, .inLegend = false};
        Series echoes{.name = patches.name, .ink = patches.ink, .stroke = Stroke::points, .inLegend = false};
        for (const dsp::Polygon& face : shape.truth)
            trace(truth, face);
        for (const ShapedSurface& each : shape.surfaces) {
            const bool isTreated = treated.contains(each.surface.name);
            if (std::abs(each.surface.plane.normal.*depth) < seenEdgeOn && !each.face.corners.empty()) {
                trace(isTreated ? covered : plain, each.face);
                mark(isTreated ? treatedNames : names, each.face, each.surface.name, isTreated ? 9 : 3);
            }
            if (!each.echoPatch.corners.empty()) {
                trace(patches, each.echoPatch);
                mark(echoes, each.echoPatch, tr("Echo, {:.1f} m²", each.echoPatch.area().value), 9);
            }
        }
        for (Series* series : {&truth, &plain, &covered, &patches, &names, &treatedNames, &echoes})
            if (!series->x.empty())
                chart.series.push_back(std::move(*series));
        return chart;
    }
};

} // namespace

std::vector<Chart> outlineCharts(const Survey& survey, const std::set<std::string>& treated) {
    const Chart section{
        .title = tr("Section"), .x = {"x", "m", 0, 1}, .y = {"z", "m", 0, 2}, .toScale = true};
    return {OutlineView{planChart(survey), &dsp::Vector::y, &dsp::Vector::z}.drawn(survey.shape, treated),
            OutlineView{section, &dsp::Vector::z, &dsp::Vector::y}.drawn(survey.shape, treated)};
}

Table surfacesTable(const RoomShape& shape) {
    Table table{"",
                {tr("Surface"), "x (m)", "y (m)", "z (m)", tr("Azimuth (°)"), tr("Elevation (°)"), "α",
                 "± (m)", "± (°)", tr("Area (m²)")}};
    for (const auto& [surface, face, area, echoPatch] : shape.surfaces) {
        const dsp::Vector middle = face.corners.empty() ? surface.plane.point : face.centre();
        const dsp::Direction facing = dsp::directionOf(surface.plane.normal);
        table.rows.push_back({surface.name,
                              {middle.x, 2},
                              {middle.y, 2},
                              {middle.z, 2},
                              {facing.azimuth.value, 1},
                              {facing.elevation.value, 1},
                              {surface.alpha.value_or(NAN), 2},
                              {surface.uncertainty.value_or(Metres{NAN}).value, 2},
                              {surface.tiltUncertainty.value_or(Degrees{NAN}).value, 1},
                              {area.value_or(SquareMetres{NAN}).value, 1}});
    }
    const std::optional<CubicMetres> volume = shape.volume();
    table.note =
        tr("The table gives each surface's centre, and the direction in which it faces the room. A surface "
           "with no uncertainty (±) was entered by hand.") +
        (volume ? tr(" The surfaces enclose {:.0f} m³.", volume->value)
                : tr(" The surfaces do not close the room."));
    return table;
}

} // namespace ambilab::lab
