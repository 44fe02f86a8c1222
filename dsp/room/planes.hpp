#pragma once

#include "dsp/room/outline.hpp"
#include "dsp/room/surfaces.hpp"
#include "dsp/signal/signal.hpp"

#include <span>
#include <vector>

namespace ambilab::dsp {

/// What one receiver hears of one source.
struct HeardPaths {
    Vector source;
    Vector receiver;
    const Signal* response = nullptr; ///< AmbiX.
    RoomArrivals arrivals;
    RoomPaths paths;
};

struct FoundPlane {
    Plane plane;             ///< Its point lies amid its reflections.
    Metres uncertainty;      ///< Expanded, of where it is at that point.
    Degrees tiltUncertainty; ///< Likewise of its normal.
};

/// The planes of a convex room whose mirror images of the sources are heard at the receivers.
std::vector<FoundPlane> findPlanes(std::span<const HeardPaths> positions);

/// Whether a path is the one that is reflected once, in this plane.
bool isReflectedIn(const Plane& plane, Vector source, Vector receiver, const SoundPath& path);

} // namespace ambilab::dsp
