#include "measurement/room/shape.hpp"

#include "dsp/room/planes.hpp"
#include "measurement/room/codes.hpp"

#include <algorithm>
#include <map>

namespace ambilab::lab {

namespace {

/// In the z of a surface's normal: within 15° of level or of upright.
constexpr double normalOfLevelSurface = 0.966;
constexpr double normalOfUprightSurface = 0.26;
/// An open surface is drawn this far beyond all places and reflections.
constexpr Metres drawnBeyond{1};
/// A patch covers the first Fresnel zone down to here, where speech begins to carry an echo.
constexpr Hertz lowestOfPatch{500};

/// North is the top of the plan. The number gives their order in lists.
std::pair<int, std::string> kindOfSurface(dsp::Vector normal) {
    if (std::abs(normal.z) > normalOfLevelSurface)
        return normal.z < 0 ? std::pair(0, tr("Ceiling")) : std::pair(6, tr("Floor"));
    if (std::abs(normal.z) > normalOfUprightSurface)
        return {5, tr("Slanted surface")};
    if (std::abs(normal.x) > std::abs(normal.y))
        return normal.x < 0 ? std::pair(2, tr("East wall")) : std::pair(4, tr("West wall"));
    return normal.y < 0 ? std::pair(1, tr("North wall")) : std::pair(3, tr("South wall"));
}

std::vector<RoomSurface> withNames(std::vector<RoomSurface> surfaces) {
    std::ranges::stable_sort(surfaces, {},
                             [](const RoomSurface& each) { return kindOfSurface(each.plane.normal).first; });
    std::map<std::string, int> uses;
    for (RoomSurface& surface : surfaces) {
        const std::string kind = kindOfSurface(surface.plane.normal).second;
        surface.name = ++uses[kind] == 1 ? kind : fmt::format("{} {}", kind, uses[kind]);
    }
    return surfaces;
}

std::vector<dsp::Plane> frameAround(const std::vector<dsp::Vector>& places) {
    dsp::Vector low;
    dsp::Vector high;
    for (const auto axis : {&dsp::Vector::x, &dsp::Vector::y, &dsp::Vector::z}) {
        low.*axis = std::ranges::min(places, {}, axis).*axis - drawnBeyond.value;
        high.*axis = std::ranges::max(places, {}, axis).*axis + drawnBeyond.value;
    }
    return dsp::planesOfBox(low, high);
}

/// An echo's last reflection is where the way back along its direction leaves the room.
void markEchoPatches(RoomShape& shape, const std::vector<dsp::Plane>& planes,
                     const std::vector<dsp::HeardPaths>& heard, MetresPerSecond speed) {
    std::map<std::size_t, std::pair<std::vector<dsp::Vector>, Metres>> spots;
    for (const dsp::HeardPaths& at : heard)
        for (std::size_t n = 1; n < at.paths.each.size(); ++n) {
            const dsp::RoomArrival& arrival = at.arrivals.each[n];
            const dsp::SoundPath& path = at.paths.each[n];
            const std::optional<dsp::Exit> exit = dsp::exitOf(planes, at.receiver, path.bearing);
            if (!exit || arrival.echo == dsp::Audibility::unlikely || arrival.mixed)
                continue;
            const double range = (exit->point - at.receiver).length();
            // The sound cannot have come from further off than it has travelled. An open surface may end
            // anywhere.
            if (range >= path.length.value || !shape.surfaces[exit->plane].area)
                continue;
            auto& [points, radius] = spots[exit->plane];
            points.push_back(exit->point);
            radius = std::max(radius, Metres{std::sqrt(speed.value / lowestOfPatch.value * range *
                                                       (1 - range / path.length.value))});
        }
    for (const auto& [index, spot] : spots)
        shape.surfaces[index].echoPatch =
            dsp::rectangleAround(planes[index], spot.first, spot.second).within(planes);
}

} // namespace

bool ShapedSurface::isFloor() const {
    return surface.plane.normal.z > normalOfLevelSurface;
}

std::optional<CubicMetres> RoomShape::volume() const {
    CubicMetres sum;
    for (const ShapedSurface& each : surfaces) {
        if (!each.area)
            return std::nullopt;
        sum = sum + CubicMetres{each.area->value * each.surface.plane.heightOf({}) / 3};
    }
    return sum > CubicMetres{} ? std::optional(sum) : std::nullopt;
}

const ShapedSurface* RoomShape::named(const std::string& name) const {
    const auto found =
        std::ranges::find(surfaces, name, [](const ShapedSurface& each) { return each.surface.name; });
    return found == surfaces.end() ? nullptr : &*found;
}

RoomShape shapeOf(const RoomSettings& settings, std::span<const RoomResult> positions,
                  MetresPerSecond speed) {
    std::vector<dsp::HeardPaths> heard;
    std::vector<dsp::Vector> places;
    for (const RoomResult& result : positions)
        if (result.paths &&
            std::ranges::count(result.findings, codes::misplacedSource, &Finding::code) == 0) {
            heard.push_back({settings.source(result.position.source).place.value(),
                             settings.receiver(result.position.receiver).place.value(),
                             result.response.sharper ? &*result.response.sharper : &result.response.sound,
                             result.arrivals, *result.paths});
            places.insert(places.end(), {heard.back().source, heard.back().receiver});
        }
    std::vector<RoomSurface> surfaces = settings.surfaces;
    if (surfaces.empty()) {
        for (const dsp::FoundPlane& found : dsp::findPlanes(heard))
            surfaces.push_back({"", found.plane, found.uncertainty, found.tiltUncertainty});
        surfaces = withNames(std::move(surfaces));
    }
    std::vector<dsp::Plane> planes;
    for (const RoomSurface& surface : surfaces) {
        planes.push_back(surface.plane);
        places.push_back(surface.plane.point);
    }
    RoomShape shape;
    for (std::size_t n = 0; n < surfaces.size(); ++n) {
        const dsp::Polygon face = dsp::faceOf(planes, n);
        shape.surfaces.push_back(dsp::isBounded(face)
                                     ? ShapedSurface{surfaces[n], face, face.area()}
                                     : ShapedSurface{surfaces[n], face.within(frameAround(places))});
    }
    markEchoPatches(shape, planes, heard, speed);
    return shape;
}

std::vector<RoomSurface> surfacesOfBox(dsp::Vector size) {
    std::vector<RoomSurface> surfaces;
    for (const dsp::Plane& plane : dsp::planesOfBox({}, size))
        surfaces.push_back({.plane = plane});
    return withNames(std::move(surfaces));
}

} // namespace ambilab::lab
