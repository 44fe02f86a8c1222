#include "measurement/room/result.hpp"

#include "dsp/room/seven_positions.hpp"

#include <algorithm>
#include <tuple>

namespace ambilab::lab {

dsp::RoomArrivals RoomResult::arrivalsIn(std::optional<Band> band) const {
    const bool isSharper = response.sharper && (!band || band->high < dsp::highestOfDifferences);
    dsp::RoomArrivals found =
        wrongConvention || !hasSoundStart
            ? dsp::findArrivals({response.sound.rate, {response.sound.channels.front()}}, band)
            : dsp::findArrivals(isSharper ? *response.sharper : response.sound, band);
    if (!hasSoundStart)
        found.each.clear();
    return found;
}

bool RoomResult::hasLikelyEcho() const {
    return std::ranges::count(arrivals.each, dsp::Audibility::likely, &dsp::RoomArrival::echo) > 0;
}

std::optional<std::size_t> RoomResult::worstEcho() const {
    const auto worst = std::ranges::max_element(arrivals.each, {}, [](const dsp::RoomArrival& each) {
        return std::tuple(each.echo == dsp::Audibility::likely, each.echo == dsp::Audibility::possible,
                          each.level.value);
    });
    if (worst == arrivals.each.end() || worst->echo == dsp::Audibility::unlikely)
        return std::nullopt;
    return static_cast<std::size_t>(worst - arrivals.each.begin());
}

} // namespace ambilab::lab
