#pragma once

#include "dsp/room/arrivals.hpp"
#include "dsp/spatial/geometry.hpp"

#include <optional>
#include <vector>

namespace ambilab::dsp {

/// One arrival's way from the source to the receiver, in the room's axes and in metres.
struct SoundPath {
    Metres length;
    Vector bearing; ///< From the receiver towards where it came from; of length 1.
    /// Where it met its surface, if it met only one; for the direct sound, the source.
    Vector point;
    Vector normal; ///< Of that surface, into the room.
    /// `point` is on no surface: it lies under the floor, or this is also the mirror image of an earlier
    /// reflection.
    bool higherOrder = false;
};

struct RoomPaths {
    /// Of the microphone's front against the room's +x, found from the direct sound.
    Degrees heading;
    /// What is left between the direct sound and the source's place. It is a difference in elevation.
    Degrees misfit;
    std::vector<SoundPath> each; ///< One per arrival.
    MetresPerSecond speed;
};

/// A reflection's delay gives an ellipsoid around source and receiver, and its direction the point on it. The
/// microphone is taken to stand upright. The arrivals must have directions.
RoomPaths tracePaths(const RoomArrivals& arrivals, Vector source, Vector receiver, MetresPerSecond speed);

} // namespace ambilab::dsp
