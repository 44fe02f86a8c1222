#include "measurement/project/settings.hpp"

#include "measurement/files/json.hpp"
#include "measurement/materials/material_json.hpp"

#include <algorithm>

namespace ambilab::lab {

static void describe(JsonFields& json, Covering& covering) {
    json("material", covering.material);
    json("area_m2", covering.area);
    json.withDefault("surface", covering.surface);
    covering.material = forTreatment(covering.material);
}

static void describe(JsonFields& json, ProjectSettings& settings) {
    json.withDefault("before", settings.before);
    json.withDefault("after", settings.after);
    json("volume_m3", settings.volume);
    json.withDefault("target", settings.target);
    json.withDefault("plan", settings.plan);
    json.withDefault("margin", settings.margin);
    json.withDefault("simulated", settings.hasSimulatedSurvey);
}

void describeProjectSettings(JsonFields& json, Session& session) {
    if (json.reading())
        session.settings = ProjectSettings{};
    json("project", projectSettings(session));
}

void validate(const ProjectSettings& settings) {
    for (const std::string& name : {settings.before, settings.after})
        if (Path(name).has_parent_path() || name == "." || name == "..")
            throw InputError("The survey \"{}\" lies outside the project.", name);
    if (!settings.after.empty() && settings.after == settings.before)
        throw InputError("The survey after the works must be another than the one before them.");
    requireRange("The room's volume", settings.volume.value_or(1), 1, 1e7, " m³");
    requireRange("The margin", 100 * settings.margin, 0, 20, " %");
    validate(settings.target, settings.volume);
}

bool usesSimulatedMaterial(const TreatmentPlan& plan) {
    return std::ranges::any_of(plan,
                               [](const Covering& each) { return each.material.curves.front().simulated; });
}

} // namespace ambilab::lab
