#pragma once

#include "dsp/room/arrivals.hpp"
#include "dsp/room/parameters.hpp"
#include "dsp/room/recording.hpp"
#include "dsp/room/surfaces.hpp"
#include "measurement/room/response_file.hpp"

#include <optional>
#include <string>
#include <vector>

namespace ambilab::lab {

enum class EarSignals { none, measured, rendered };

/// One recording, and what it says of its room.
struct RoomResult {
    std::string name;
    RoomPosition position;
    RoomResponse response; ///< Of several bangs, the best.
    dsp::Excitation excitation = dsp::Excitation::none;
    std::size_t decays = 0;     ///< How many are averaged.
    bool hasSoundStart = false; ///< It is an impulse response whose early part can be believed.
    std::vector<dsp::RoomBand> bands;
    std::optional<double> sti;
    EarSignals ears = EarSignals::none; ///< Those that the IACC is of.
    dsp::RoomArrivals arrivals;
    std::optional<dsp::RoomPaths> paths; ///< If it has directions, and its source and receiver have places.
    bool wrongConvention = false;        ///< What rests on X, Y and Z, or on W's level, is then withheld.
    Findings findings;

    /// With directions only if those can be believed, and none at all without a sound start.
    [[nodiscard]] dsp::RoomArrivals arrivalsIn(std::optional<Band> band) const;
    [[nodiscard]] bool hasLikelyEcho() const;
    /// The reflection that is most likely to be heard as an echo, if any may be.
    [[nodiscard]] std::optional<std::size_t> worstEcho() const;
};

} // namespace ambilab::lab
