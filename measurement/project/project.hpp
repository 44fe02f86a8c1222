#pragma once

#include "dsp/core/progress.hpp"
#include "measurement/project/settings.hpp"

#include <memory>
#include <optional>

namespace ambilab::lab {

struct ProjectSurvey {
    Path folder;
    Session session; ///< With the project's volume and target.
    Survey survey;
};

/// A project's surveys, evaluated. Copies are cheap.
struct Project {
    std::shared_ptr<const ProjectSurvey> before;
    std::shared_ptr<const ProjectSurvey> after; ///< Null until it has a take.
    RoomToTreat room;

    [[nodiscard]] bool isSimulated() const;
};

/// `forCustomer` hides the names of the lab's files. Throws InputError if there is no survey from before the
/// works, or it has no volume.
Project loadProject(const Path& folder, const ProjectSettings& settings, bool forCustomer,
                    Progress& progress);

/// The verdict is on the room as it was last measured, and never on a prediction.
Evaluation evaluationOf(const Session& session, const Project& project);

/// The folders of the sessions in a project, by name.
std::vector<std::string> sessionsInProject(const Path& folder);

/// A name within the project that nothing has yet.
std::string freeNameIn(const Path& folder, const std::string& wanted);

/// A new session with the project's lab, customer, site and job number.
Session asPartOf(const Session& project, const Path& projectFolder, Session fresh);

/// Copies a session into the project's folder, and returns its name there. Throws InputError.
std::string copyIntoProject(const Path& session, const Path& folder);

/// Makes a survey the one before the works or, if there is one, that after them. Until the project has a
/// volume, the first also gives it that and the target.
void adoptSurvey(ProjectSettings& settings, const std::string& name, const Session& survey);

/// The first survey's set-up and places, to be measured again. If it was imported, the set-up is that of
/// `fresh`. In the virtual lab, the plan has been built.
Session surveyAfterWorks(const Project& project, const TreatmentPlan& plan, const Session& fresh);

/// Makes the session of the project's next survey, and returns its name. The first starts from `fresh`. The
/// second is surveyAfterWorks(), with the first's filter set.
std::string startSurvey(const Session& project, const Path& folder, const Session& fresh, Progress& progress);

} // namespace ambilab::lab
