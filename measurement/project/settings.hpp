#pragma once

#include "measurement/project/treatment.hpp"
#include "measurement/session/session.hpp"

#include <optional>
#include <string>

namespace ambilab::lab {

struct ProjectSettings {
    // The names of two surveys' folders within the project's. Either may be empty.
    std::string before;
    std::string after;
    // These go before the surveys' own.
    std::optional<double> volume; ///< In cubic metres.
    RoomTarget target;
    TreatmentPlan plan;   ///< It has its own copy of each material.
    double margin = 0.05; ///< For proposals. A change of 5 % is just noticeable.
    bool hasSimulatedSurvey = false;
};

inline const ProjectSettings& projectSettings(const Session& session) {
    return session.settingsOf<ProjectSettings>(translatable("a project"));
}

inline ProjectSettings& projectSettings(Session& session) {
    return session.settingsOf<ProjectSettings>(translatable("a project"));
}

/// Throws InputError.
void validate(const ProjectSettings& settings);

void describeProjectSettings(JsonFields& json, Session& session);

bool usesSimulatedMaterial(const TreatmentPlan& plan);

} // namespace ambilab::lab
