#include "measurement/room/settings_json.hpp"

#include "measurement/files/json_forms.hpp"
#include "measurement/room/settings.hpp"

#include <utility>

namespace ambilab::lab {

static void describe(JsonFields& json, Spot& spot) {
    json("name", spot.name);
    std::vector<double> place;
    if (spot.place)
        place = {spot.place->x, spot.place->y, spot.place->z};
    json.withDefault("place_m", place);
    if (place.size() == 3)
        spot.place = {place[0], place[1], place[2]};
    else if (!place.empty())
        throw InputError("The coordinates of {} need three numbers.", spot.name);
    json.withDefault("photo", spot.photo);
    json.withDefault("photo_azimuth", spot.photoAzimuth);
}

static void describe(JsonFields& json, RoomPlan& plan) {
    json("file", plan.file);
    json("width_m", plan.width);
    json("aspect", plan.aspect);
}

static void describe(JsonFields& json, RoomSurface& surface) {
    dsp::Direction facing = json.reading() ? dsp::front : dsp::directionOf(surface.plane.normal);
    json("name", surface.name);
    json("x_m", surface.plane.point.x);
    json("y_m", surface.plane.point.y);
    json("z_m", surface.plane.point.z);
    json("azimuth", facing.azimuth);
    json("elevation", facing.elevation);
    json("uncertainty_m", surface.uncertainty);
    json("uncertainty_deg", surface.tiltUncertainty);
    json("alpha", surface.alpha);
    surface.plane.normal = facing.unitVector();
}

static void describe(JsonFields& json, VirtualWorks& works) {
    json("absorption_m2", works.absorption);
    json("stops_echo", works.stopsEcho);
}

static void describe(JsonFields& json, ResponseMarks& marks) {
    json("band", marks.band);
    json("recorded_s", marks.recorded);
    json("per_octave_s", marks.perOctave);
    json("usable", marks.isSound);
}

static void describe(JsonFields& json, ImportedResponse& imported) {
    json("step", imported.step);
    json("file", imported.file);
    json("sha256", imported.sha256);
    json("content", imported.content);
    json("with_ears", imported.withEars);
    json("with_differences", imported.withSharper);
    json("findings", imported.findings);
    json("deconvolved", imported.marks);
    json.withDefault("clipped_at_s", imported.clippedAt);
}

static void describe(JsonFields& json, RoomSettings& settings) {
    json("seven_positions", settings.sevenPositions);
    json("spacing_m", settings.spacing);
    json.withDefault("stimulus", settings.stimulus);
    json.withDefault("microphone", settings.microphone);
    json.withDefault("sources", settings.sources);
    json.withDefault("receivers", settings.receivers);
    json("plan", settings.plan);
    json("volume_m3", settings.volume);
    json.withDefault("occupancy", settings.occupancy);
    json.withDefault("grade", settings.grade);
    json.withDefault("bands", settings.bands);
    json.withDefault("target", settings.target);
    json.withDefault("surfaces", settings.surfaces);
    json("virtual_works", settings.virtualWorks);
    json.withDefault("speech_db", settings.speechLevels);
    json.withDefault("noise_db", settings.noiseLevels);
    json("reference_distance_m", settings.referenceDistance);
    json("calibrator_db", settings.calibratorLevel);
    json.withDefault("imports", settings.imports);
}

void describeRoomSettings(JsonFields& json, Session& session) {
    if (json.reading())
        session.settings = RoomSettings{};
    json("room", roomSettings(session));
}

} // namespace ambilab::lab
