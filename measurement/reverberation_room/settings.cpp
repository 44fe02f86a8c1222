#include "measurement/reverberation_room/settings.hpp"

#include "measurement/core/text.hpp"
#include "measurement/files/json.hpp"
#include "measurement/materials/requirement.hpp"

namespace ambilab::lab {

static void describe(JsonFields& json, DecaysInBand& band) {
    json("hz", band.frequency);
    json("t_s", band.times);
}

static void describe(JsonFields& json, RoomState& state) {
    json("bands", state.bands);
    json("temperature_c", state.temperature);
    json("humidity_percent", state.humidity);
    json.withDefault("simulated", state.simulated);
}

static void describe(JsonFields& json, ReverberationRoomSettings& settings) {
    json("name", settings.name);
    json.withDefault("requirement", settings.requirement);
    json("volume_m3", settings.volume);
    json("area_m2", settings.area);
    json("objects", settings.objects);
    json("empty", settings.empty);
    json("with_sample", settings.withSample);
}

void describeReverberationRoomSettings(JsonFields& json, Session& session) {
    if (json.reading())
        session.settings = ReverberationRoomSettings{};
    json("reverberation_room", reverberationRoomSettings(session));
}

dsp::Climate climateOf(const RoomState& state, const Session& session) {
    return {state.temperature, state.humidity, session.details.pressure.value_or(dsp::Climate{}.pressure)};
}

void validateReverberationRoom(const Session& session) {
    const ReverberationRoomSettings& settings = reverberationRoomSettings(session);
    if (trimmed(settings.name).empty())
        throw InputError("The sample needs a name.");
    requireRange("The room's volume", settings.volume.value, 1, 10000, " m³");
    if (settings.objects)
        requireRange("The number of objects", real(*settings.objects), 1, 1000);
    else // A cube has no more surface than this.
        requireRange("The sample's area", settings.area.value, 0.1,
                     std::round(6 * std::pow(settings.volume.value, 2.0 / 3)), " m²");
    validateRequirement(settings.requirement);
    if (settings.objects && !trimmed(settings.requirement).empty())
        throw InputError(
            "Objects have an absorption area and no αs, so no requirement can be judged for them.");
    for (const RoomState* state : {&settings.empty, &settings.withSample}) {
        dsp::validate(climateOf(*state, session));
        for (const auto& [frequency, times] : state->bands) {
            std::ignore = thirdOctaveNamed(frequency.value);
            requireRange("The number of decays in a band", real(times.size()), 1, 10000);
            for (const Seconds time : times)
                requireRange("A reverberation time", time.value, 0.05, 60, " s");
        }
    }
}

} // namespace ambilab::lab
