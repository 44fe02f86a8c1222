#pragma once

#include "dsp/room/air.hpp"
#include "measurement/session/session.hpp"

namespace ambilab::lab {

/// The reverberation times of one third octave, one for each decay or position.
struct DecaysInBand {
    Hertz frequency; ///< The nominal centre.
    std::vector<Seconds> times;
};

/// The room in one state: empty, or with the sample.
struct RoomState {
    std::vector<DecaysInBand> bands;
    Celsius temperature = roomTemperature;
    RelativeHumidity humidity{50};
    bool simulated = false;
};

struct ReverberationRoomSettings {
    std::string name = tr("Sample");
    std::string requirement; ///< See materials/requirement.hpp; may be empty.
    CubicMetres volume{200};
    SquareMetres area{10.8};
    std::optional<std::size_t> objects; ///< If the sample is so many objects, and has no area.
    RoomState empty;
    RoomState withSample;
};

inline const ReverberationRoomSettings& reverberationRoomSettings(const Session& session) {
    return session.settingsOf<ReverberationRoomSettings>(translatable("a reverberation room"));
}

inline ReverberationRoomSettings& reverberationRoomSettings(Session& session) {
    return session.settingsOf<ReverberationRoomSettings>(translatable("a reverberation room"));
}

dsp::Climate climateOf(const RoomState& state, const Session& session);

/// Throws InputError, with the reason.
void validateReverberationRoom(const Session& session);

void describeReverberationRoomSettings(JsonFields& json, Session& session);

} // namespace ambilab::lab
