#include "measurement/absorption/settings_json.hpp"

#include "measurement/absorption/settings.hpp"
#include "measurement/files/json_forms.hpp"

#include <span>

namespace ambilab::lab {

static void describe(JsonFields& json, SampleDescription& description) {
    json("reaction", description.reaction);
    json("mounting", description.mounting);
    json("size_m", description.size);
    json("length_m", description.length);
    json("thickness_m", description.thickness);
    json("air_gap_m", description.airGap);
    json("source_height_m", description.sourceHeight);
    json("mic_height_m", description.microphoneHeight);
    json("second_source_height_m", description.secondSourceHeight);
    json("facing", description.facing);
}

static void describe(JsonFields& json, Sample& sample) {
    json("name", sample.name);
    json("positions", sample.positions);
    json("virtual_material", sample.material);
    json.withDefault("description", sample.description);
    json.withDefault("requirement", sample.requirement);
}

static void describe(JsonFields& json, TubeCurve::Point& point) {
    json("hz", point.frequency);
    json("alpha", point.alpha);
}

static void describe(JsonFields& json, AbsorptionSettings& settings) {
    json("probe", settings.probe);
    json("spacing_m", settings.spacing);
    json("use_noise", settings.useNoise);
    json("source_height_m", settings.geometry.sourceHeight);
    json("mic_height_m", settings.geometry.microphoneHeight);
    json("offset_m", settings.geometry.offset);
    json("nearest_surface_m", settings.geometry.nearestSurface);
    json("surface_azimuth", settings.surfaceDirection.azimuth);
    json("surface_elevation", settings.surfaceDirection.elevation);
    json("mic_tolerance_m", settings.microphoneTolerance);
    json("source_tolerance_m", settings.sourceTolerance);
    json("samples", settings.samples);
    json.withDefault("names_from_files", settings.namesFromFiles);
    json("method", settings.method);
    json("window", settings.window);
    json("height_from_plate", settings.heightFromPlate);
    // A session that was stored without these keeps its reading.
    if (json.reading())
        settings.findConstruction = settings.allowForRig = false;
    json.withDefault("find_construction", settings.findConstruction);
    json.withDefault("allow_for_rig", settings.allowForRig);
    json("body_diameter_m", settings.bodyDiameter);
    json.withDefault("virtual_rig", settings.virtualRig);
    json.withDefault("rated_area_m2", settings.ratedArea);
    json("tube_name", settings.tube.name);
    json("tube", settings.tube.points);
}

void describeAbsorptionSettings(JsonFields& json, Session& session) {
    if (json.reading())
        session.settings = AbsorptionSettings{};
    json("absorption", absorptionSettings(session));
}

} // namespace ambilab::lab
