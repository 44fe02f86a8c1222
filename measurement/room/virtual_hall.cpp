#include "measurement/room/virtual_hall.hpp"

#include "dsp/room/synthesis.hpp"

#include <algorithm>

namespace ambilab::lab {

VirtualHall::VirtualHall(const RoomSettings& settings) : high(dsp::Shoebox{}.size) {
    constexpr Metres leastGapToWall{0.3};
    for (const std::vector<Spot>* spots : {&settings.sources, &settings.receivers})
        for (const Spot& spot : *spots)
            for (const auto axis : {&dsp::Vector::x, &dsp::Vector::y, &dsp::Vector::z})
                if (spot.place) {
                    low.*axis = std::min(low.*axis, (*spot.place).*axis - leastGapToWall.value);
                    high.*axis = std::max(high.*axis, (*spot.place).*axis + leastGapToWall.value);
                }
}

std::vector<dsp::Polygon> VirtualHall::faces() const {
    const std::vector<dsp::Plane> planes = dsp::planesOfBox(low, high);
    std::vector<dsp::Polygon> all;
    all.reserve(planes.size() + 1);
    for (std::size_t n = 0; n < planes.size(); ++n)
        all.push_back(dsp::faceOf(planes, n));
    all.push_back(dsp::rectangleAround({doorway(), {1, 0, 0}}, std::array{doorway()}, Metres{0.6}));
    return all;
}

} // namespace ambilab::lab
