#pragma once

#include "measurement/present/chart.hpp"
#include "measurement/present/table.hpp"
#include "measurement/room/survey.hpp"

#include <optional>
#include <string>
#include <vector>

namespace ambilab::lab {

/// One position's reflections in one band.
struct Exploration {
    std::size_t position = 0; ///< Among the survey's.
    dsp::RoomArrivals arrivals;
    std::optional<dsp::RoomPaths> paths;
    dsp::EnergyTimeCurve curve;
};

/// Without a band, in that which the position's own arrivals were read in.
Exploration explore(const Survey& survey, std::size_t position, std::optional<Band> band = {});

/// The views of an exploration. In all of them, an arrival's id is its place in `arrivals.each`.
struct ReflectionViews {
    const Survey& survey;
    const Exploration& explored;
    Seconds from;
    Seconds to;
    std::optional<std::size_t> selected;

    /// The direct sound, and the reflections within the stretch.
    [[nodiscard]] std::vector<std::size_t> shown() const;
    /// The one that an arrival was reflected in, if it was reflected only once. Else null.
    [[nodiscard]] const ShapedSurface* surfaceOf(std::size_t id) const;
    /// A row for each of these arrivals.
    [[nodiscard]] Table table(const std::vector<std::size_t>& ids) const;
    /// An arrival in a sentence or two.
    [[nodiscard]] std::string describe(std::size_t id) const;

    [[nodiscard]] Chart energyTime() const;
    // These three need directions. With places, the first two are to scale and in the room's axes.
    [[nodiscard]] Chart plan() const;
    [[nodiscard]] Chart section() const;
    [[nodiscard]] Chart sphere() const;
};

/// The end of a stretch that holds the early reflections and every echo.
Seconds usualStretchEnd(const dsp::RoomArrivals& arrivals);

} // namespace ambilab::lab
