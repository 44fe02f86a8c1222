#include "dsp/room/surfaces.hpp"

#include <algorithm>

namespace ambilab::dsp {

namespace {

/// In the cosine of its elevation. A source that is more nearly overhead does not show the heading.
constexpr double leastLevelShare = 0.2;
// An image that is derived from two measured reflections carries the errors of both.
constexpr Degrees sameImageDirection{6};
constexpr Metres sameImageDistance{0.2};

/// Heights count from the floor, unless a place is lower than a seated listener's ears.
constexpr Metres earHeight{1.2};
// How far a point may be off: by the places' errors, and per metre of range by 5° of direction.
constexpr Metres placeError{0.3};
constexpr double errorPerRange = 0.09;

bool liesUnderTheFloor(Vector point, Vector source, Vector receiver) {
    const double floor = std::min(0.0, std::min(source.z, receiver.z) - earHeight.value);
    return point.z < floor - placeError.value - errorPerRange * (point - receiver).length();
}

bool isMirrorOfEarlier(const SoundPath& path, const std::vector<SoundPath>& earlier,
                       const std::vector<std::size_t>& surfaces, Vector receiver) {
    for (const std::size_t surface : surfaces)
        for (std::size_t n = 1; n < earlier.size(); ++n) {
            const SoundPath& mirror = earlier[surface];
            const Vector image = earlier[n].bearing * earlier[n].length.value;
            const double height = (receiver + image - mirror.point).dot(mirror.normal);
            const Vector mirrored = image - mirror.normal * (2 * height);
            if (n != surface && height > 0 &&
                std::abs(mirrored.length() - path.length.value) < sameImageDistance.value &&
                angleBetween(directionOf(mirrored), directionOf(path.bearing)) < sameImageDirection)
                return true;
        }
    return false;
}

} // namespace

RoomPaths tracePaths(const RoomArrivals& arrivals, Vector source, Vector receiver, MetresPerSecond speed) {
    const Vector direct = source - receiver;
    const double distance = direct.length();
    const Direction heard = arrivals.each.at(0).direction;
    RoomPaths paths{.speed = speed};
    if (std::hypot(direct.x, direct.y) > leastLevelShare * distance)
        paths.heading = Degrees{std::remainder((directionOf(direct).azimuth - heard.azimuth).value, 360)};
    const auto inRoomAxes = [&](Direction direction) {
        return Direction{direction.azimuth + paths.heading, direction.elevation};
    };
    paths.misfit = angleBetween(inRoomAxes(heard), directionOf(direct));
    paths.each.push_back({Metres{distance}, direct.normalised(), source, direct.normalised() * -1});

    std::vector<std::size_t> surfaces;
    for (const RoomArrival& arrival : std::span(arrivals.each).subspan(1)) {
        const double length = distance + arrival.delay.value * speed.value;
        const Vector bearing = inRoomAxes(arrival.direction).unitVector();
        const double range = (length * length - distance * distance) / (2 * (length - bearing.dot(direct)));
        SoundPath path{Metres{length}, bearing, receiver + bearing * range,
                       (direct - bearing * length).normalised()};
        path.higherOrder = liesUnderTheFloor(path.point, source, receiver) ||
                           isMirrorOfEarlier(path, paths.each, surfaces, receiver);
        if (!path.higherOrder && !arrival.mixed)
            surfaces.push_back(paths.each.size());
        paths.each.push_back(path);
    }
    return paths;
}

} // namespace ambilab::dsp
