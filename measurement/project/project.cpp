#include "measurement/project/project.hpp"

#include "measurement/core/codes.hpp"
#include "measurement/core/output_guard.hpp"
#include "measurement/core/pending_output.hpp"
#include "measurement/core/version.hpp"
#include "measurement/files/text_file.hpp"
#include "measurement/filters/session_filters.hpp"
#include "measurement/issuing/checksums.hpp"
#include "measurement/procedure/conclusion.hpp"
#include "measurement/procedure/session_checks.hpp"
#include "measurement/procedure/session_report.hpp"
#include "measurement/project/codes.hpp"
#include "measurement/room/codes.hpp"
#include "measurement/room/job.hpp"
#include "measurement/room/report.hpp"
#include "measurement/room/session_survey.hpp"
#include "measurement/room/take_kinds.hpp"
#include "measurement/session/session_folder.hpp"

#include <algorithm>

namespace ambilab::lab {

namespace {

/// Null if it has no take of a position yet.
std::shared_ptr<const ProjectSurvey> loadSurvey(const Path& folder, const ProjectSettings& settings,
                                                bool forCustomer, Progress& progress) {
    if (!isSessionFolder(folder))
        throw InputError("The project's folder no longer holds the survey \"{}\". Choose it again.",
                         folder.filename().string());
    Session session = readSession(folder, std::array<const JobFormat*, 1>{&roomJob()});
    if (std::ranges::none_of(session.currentTakes(),
                             [](const Take* take) { return seatOf(take->placement).position.has_value(); }))
        return nullptr;
    RoomSettings& own = roomSettings(session);
    own.volume = settings.volume ? settings.volume : own.volume;
    own.target = settings.target;
    const CheckedSession checked =
        forCustomer ? checkedForCustomer(folder, session, progress) : recheck({folder, session}, progress);
    return std::make_shared<const ProjectSurvey>(ProjectSurvey{
        folder, checked.session, aboutFile(folder, [&] { return evaluateRoom(checked, progress); })});
}

/// Its findings and its checks, each under the survey's name. Only the last survey is held against the
/// target.
void addSurvey(Evaluation& evaluation, const ProjectSurvey& survey, const std::string& name, bool isLast) {
    Evaluation own = evaluationOf(survey.session, survey.survey);
    for (Finding& finding : own.findings)
        if (finding.code != codes::checkFailed && (isLast || finding.code != codes::likelyEcho)) {
            finding.take = finding.take.empty() ? name : tr("{}, {}", name, finding.take);
            evaluation.findings.push_back(std::move(finding));
        }
    for (Criterion& criterion : own.criteria) {
        if (!criterion.isRequirement)
            criterion.title = tr("{}: {}", name, criterion.title);
        if (criterion.key != "open_errors" && (isLast || !criterion.isRequirement))
            evaluation.criteria.push_back(std::move(criterion));
    }
}

std::vector<double> valuesOf(const dsp::PerOctave<Seconds>& times) {
    std::vector<double> values(times.size());
    std::ranges::transform(times, values.begin(), &Seconds::value);
    return values;
}

} // namespace

bool Project::isSimulated() const {
    return before->survey.isSimulated() || (after && after->survey.isSimulated());
}

Project loadProject(const Path& folder, const ProjectSettings& settings, bool forCustomer,
                    Progress& progress) {
    Project project;
    if (!settings.before.empty())
        project.before = loadSurvey(folder / settings.before, settings, forCustomer, progress);
    if (!project.before)
        throw InputError(
            "The room has not been measured yet. Measure it, or add a survey, under \"Surveys and target\".");
    project.room = roomToTreat(project.before->survey);
    if (!settings.after.empty())
        project.after = loadSurvey(folder / settings.after, settings, forCustomer, progress);
    return project;
}

Evaluation evaluationOf(const Session& session, const Project& project) {
    const TreatmentPlan& plan = projectSettings(session).plan;
    Evaluation evaluation{.figures = {{"t_before_s", valuesOf(project.before->survey.timesInUse())}}};
    addSurvey(evaluation, *project.before, tr("Before"), !project.after);
    if (project.after) {
        addSurvey(evaluation, *project.after, tr("After"), true);
        evaluation.figures.push_back({"t_after_s", valuesOf(project.after->survey.timesInUse())});
    }
    try {
        const Prediction prediction = predict(project.room, plan);
        evaluation.figures.insert(
            evaluation.figures.end(),
            {{"t_predicted_s", valuesOf(prediction.times)}, {"plan_meets_target", prediction.meetsTarget()}});
        if (!project.after)
            append(evaluation.findings, prediction.findings);
    } catch (const InputError& error) {
        evaluation.criteria.push_back({.key = "plan",
                                       .title = tr("The treatment plan"),
                                       .measured = error.what(),
                                       .required = tr("one that fits the room")});
    }
    evaluation = concluded(session, std::move(evaluation));
    evaluation.simulated = project.isSimulated() || usesSimulatedMaterial(plan);
    return evaluation;
}

std::vector<std::string> sessionsInProject(const Path& folder) {
    std::vector<std::string> names;
    for (const Path& each : sessionsMentioning("\"job\"", folder))
        names.push_back(each.filename().string());
    return names;
}

std::string freeNameIn(const Path& folder, const std::string& wanted) {
    std::string name = wanted;
    std::error_code ignored;
    for (int n = 2; name == "issued" || exists(folder / name, ignored); ++n)
        name = fmt::format("{} {}", wanted, n);
    return name;
}

Session asPartOf(const Session& project, const Path& projectFolder, Session fresh) {
    const Details& details = project.details;
    fresh.details.lab = details.lab.seenFrom(projectFolder);
    fresh.details.customer = details.customer;
    fresh.details.site = details.site;
    fresh.details.jobNumber = details.jobNumber;
    if (fresh.job == &roomJob()) {
        fresh.details.item = details.item;
        roomSettings(fresh).volume = projectSettings(project).volume;
        roomSettings(fresh).target = projectSettings(project).target;
    }
    return fresh;
}

std::string copyIntoProject(const Path& session, const Path& folder) {
    const Path source = sessionFolderOf(session);
    if (liesWithin(sessionFolderOf(folder), source))
        throw InputError("A project cannot hold itself.");
    if (source.parent_path() == sessionFolderOf(folder))
        return source.filename().string();
    const std::string name = freeNameIn(folder, source.filename().string());
    fillFolder(folder / name, [&](const Path& copy) {
        for (const std::string& file : filesBelow(source))
            if (!file.starts_with('.')) {
                makeFolder((copy / file).parent_path());
                copyFile(source / file, copy / file);
            }
    });
    return name;
}

void adoptSurvey(ProjectSettings& settings, const std::string& name, const Session& survey) {
    if (settings.before.empty())
        settings.before = name;
    else if (settings.after.empty() && name != settings.before)
        settings.after = name;
    const RoomSettings& own = roomSettings(survey);
    settings.hasSimulatedSurvey = settings.hasSimulatedSurvey || survey.isSimulated();
    if (name != settings.before || settings.volume)
        return;
    settings.volume = own.volume;
    if (timeLimitsOf(settings.target, settings.volume).empty())
        settings.target = own.target;
}

Session surveyAfterWorks(const Project& project, const TreatmentPlan& plan, const Session& fresh) {
    const Session& first = project.before->session;
    const RoomSettings& earlier = roomSettings(first);
    Session next = first.imported ? fresh : freshLike(first);
    RoomSettings& settings = roomSettings(next);
    settings.sources = earlier.sources;
    settings.receivers = earlier.receivers;
    for (Spot& receiver : settings.receivers)
        receiver.photo.clear();
    settings.occupancy = earlier.occupancy;
    settings.grade = earlier.grade;
    settings.speechLevels = earlier.speechLevels;
    settings.noiseLevels = earlier.noiseLevels;
    for (const ShapedSurface& each : project.room.shape.surfaces)
        settings.surfaces.push_back(each.surface);
    if (next.rig.isVirtual()) {
        const Prediction prediction = predict(project.room, plan);
        settings.virtualWorks = {
            {prediction.added.begin(), prediction.added.end()},
            !plan.empty() &&
                std::ranges::count(prediction.findings, codes::untreatedEcho, &Finding::code) == 0};
    }
    return next;
}

std::string startSurvey(const Session& project, const Path& folder, const Session& fresh,
                        Progress& progress) {
    const ProjectSettings& settings = projectSettings(project);
    std::string name = freeNameIn(folder, settings.before.empty() ? tr("Before") : tr("After"));
    Session survey = fresh;
    std::optional<Path> filters;
    if (!settings.before.empty()) {
        const Project loaded = loadProject(folder, settings, false, progress);
        survey = surveyAfterWorks(loaded, settings.plan, fresh);
        if (const Session& first = loaded.before->session; !first.imported && !first.filters.empty())
            filters = loaded.before->folder / first.filters;
    }
    createFilledSession(folder / name, asPartOf(project, folder, survey), [&](SessionFolder& made) {
        if (filters)
            made.save(withFiltersStored(made, *filters));
    });
    return name;
}

} // namespace ambilab::lab
