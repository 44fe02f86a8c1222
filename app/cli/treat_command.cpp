#include "treat_command.hpp"

#include "commands.hpp"
#include "measurement/catalogue/sessions.hpp"
#include "measurement/core/finding_groups.hpp"
#include "measurement/core/text.hpp"
#include "measurement/files/text_file.hpp"
#include "measurement/materials/data_sheet.hpp"
#include "measurement/materials/library.hpp"
#include "measurement/project/job.hpp"
#include "measurement/project/proposal.hpp"
#include "measurement/project/views.hpp"
#include "measurement/room/import.hpp"
#include "measurement/room/response_file.hpp"
#include "measurement/room/session_survey.hpp"
#include "measurement/session/lab_profile.hpp"
#include "measurement/session/session_folder.hpp"
#include "target_options.hpp"

#include <algorithm>

namespace ambilab::cli {

namespace {

struct TreatArguments {
    lab::Path room;
    std::optional<lab::Path> after;
    std::optional<lab::Path> materials;
    std::vector<std::string> uses;
    std::optional<double> volume;
    std::vector<double> box;
    TargetOptions target;
    double marginPercent = 0;
    bool json = false;
    std::optional<lab::Path> response;
    std::optional<lab::Path> project;
};

lab::CheckedSession surveyIn(const lab::Path& place, Progress& progress) {
    if (lab::isSessionFolder(place) || place.filename() == lab::sessionFileName)
        return lab::loadAndCheck(place, progress);
    return lab::importRoom({.responses = {{place}}}, {}, progress);
}

std::shared_ptr<const lab::ProjectSurvey> evaluated(const lab::CheckedSession& checked, Progress& progress) {
    validate(lab::roomSettings(checked.session));
    lab::Survey survey = lab::evaluateRoom(checked, progress);
    lab::requireNoErrors(survey.findings);
    return std::make_shared<const lab::ProjectSurvey>(
        lab::ProjectSurvey{checked.folder, checked.session, std::move(survey)});
}

void applyOptions(lab::RoomSettings& settings, const TreatArguments& a) {
    if (!a.box.empty()) {
        if (a.box.size() != 3 || std::ranges::min(a.box) < 1)
            throw UsageError("--box needs the length, the width and the height, each of 1 m or more.");
        settings.surfaces = lab::surfacesOfBox({a.box[0], a.box[1], a.box[2]});
        settings.volume = settings.volume.value_or(a.box[0] * a.box[1] * a.box[2]);
    }
    if (a.volume)
        settings.volume = a.volume;
    settings.target = a.target.over(settings.target);
}

/// Of "NAME=M2" or "NAME=M2@SURFACE".
lab::Covering coveringOf(const std::string& use, const std::vector<lab::Material>& materials,
                         const lab::RoomShape& shape) {
    const std::size_t equals = use.rfind('=');
    const std::vector<std::string> parts = lab::split(use.substr(equals + 1), "@");
    const std::optional<double> area = lab::parseNumber(lab::trimmed(parts.front()));
    if (equals == std::string::npos || !area || parts.size() > 2)
        throw UsageError(fmt::format("--use takes NAME=M2 or NAME=M2@SURFACE, not \"{}\".", use));
    lab::Covering covering{
        lab::forTreatment(lab::materialNamed(materials, lab::trimmed(use.substr(0, equals)))),
        SquareMetres{*area}, parts.size() > 1 ? lab::trimmed(parts.back()) : ""};
    for (const lab::ShapedSurface& each : shape.surfaces)
        if (lab::lowerCase(each.surface.name) == lab::lowerCase(covering.surface))
            covering.surface = each.surface.name;
    return covering;
}

void keepAsProject(const lab::Path& destination, const std::vector<lab::CheckedSession>& surveys,
                   lab::ProjectSettings settings, Progress& progress) {
    lab::Session session = lab::withLab(lab::projectJob().fresh(), lab::readLabProfile());
    for (const auto field :
         {&lab::Details::customer, &lab::Details::site, &lab::Details::jobNumber, &lab::Details::item})
        session.details.*field = surveys.front().session.details.*field;
    session.confirmedSteps = {"surveys"};
    lab::createFilledSession(destination, session, [&](lab::SessionFolder& folder) {
        for (const lab::CheckedSession& survey : surveys) {
            std::string name = settings.before.empty() ? "Before" : "After";
            if (survey.folder.empty()) {
                lab::storeImportedRoom(survey, folder.path() / name, progress);
            } else {
                name = lab::copyIntoProject(survey.folder, folder.path());
                lab::SessionFolder copy = lab::openSession(folder.path() / name);
                lab::Session changed = copy.session();
                changed.settings = survey.session.settings;
                copy.save(changed);
            }
            lab::adoptSurvey(settings, name, survey.session);
        }
        lab::Session filled = folder.session();
        filled.settings = settings;
        folder.save(filled);
    });
}

void printTreatment(const lab::Project& project, const lab::TreatmentPlan& plan,
                    const lab::Prediction& prediction) {
    std::vector tables{lab::planTable(plan), lab::treatmentTable(project, plan, prediction)};
    if (project.after)
        tables.insert(tables.end(), {lab::worksTable(project, prediction), lab::noticeableTable(project)});
    for (const lab::Table& table : tables)
        if (!table.rows.empty())
            fmt::print("{}\n", lab::tableAsText(table));
    fmt::print("{}\n", lab::outlookText(project, prediction));
}

int runTreat(const TreatArguments& a) {
    if (a.project)
        lab::requireRoomForSession(*a.project);
    const std::string table = a.materials ? lab::readText(*a.materials) : "";
    const std::vector<lab::Material> materials =
        a.materials ? lab::aboutFile(*a.materials, [&] { return lab::parseMaterialTable(table); })
                    : lab::readLibrary(lab::labFolder(lab::readLabProfile()));
    Progress progress;
    std::vector surveys{surveyIn(a.room, progress)};
    applyOptions(lab::roomSettings(surveys.front().session), a);
    lab::Project project{evaluated(surveys.front(), progress)};
    project.room = lab::roomToTreat(project.before->survey);
    lab::Findings findings = project.before->survey.findings;
    if (a.after) {
        lab::RoomSettings& later =
            lab::roomSettings(surveys.emplace_back(surveyIn(*a.after, progress)).session);
        later.volume = project.before->survey.settings.volume;
        later.target = project.before->survey.settings.target;
        project.after = evaluated(surveys.back(), progress);
        append(findings, project.after->survey.findings);
    }

    lab::TreatmentPlan plan;
    for (const std::string& use : a.uses)
        plan.push_back(coveringOf(use, materials, project.room.shape));
    if (a.uses.empty() && !project.room.limits.empty()) {
        lab::Proposal proposal = lab::propose(project.room, materials, a.marginPercent / 100);
        plan = std::move(proposal.plan);
        append(findings, proposal.findings);
    }
    const lab::Prediction prediction = lab::predict(project.room, plan);
    append(findings, prediction.findings);

    if (a.response)
        append(findings,
               lab::writeResponse(*a.response,
                                  lab::predictedAt(project.before->survey, 0, prediction).response.sound,
                                  lab::SampleFormat::usual, true));
    if (a.project)
        keepAsProject(*a.project, surveys, {.plan = plan, .hasSimulatedSurvey = project.isSimulated()},
                      progress);
    printFindings(findings);
    if (a.json)
        fmt::print("{}", lab::treatmentAsJson(project, plan, prediction, findings));
    else
        printTreatment(project, plan, prediction);
    return exitDone;
}

} // namespace

void addTreat(const Command& command) {
    auto& a = command.arguments<TreatArguments>();
    command.option("room", a.room, "A survey's session, or a response or a folder of them").required();
    command.option("--materials", a.materials,
                   "A table with the columns material, 125 to 4000, and perhaps price [the lab's library]");
    command.option("--use", a.uses,
                   "NAME=M2, or NAME=M2@SURFACE. With a target and none of these, a plan is proposed");
    command.option("--volume", a.volume, "Of the room, in m³ [the survey's]");
    command
        .option("--box", a.box, "The room's length, width and height, as its surfaces [those of the survey]")
        .commaSeparated();
    a.target.addTo(command);
    command.option("--margin", a.marginPercent,
                   "By how many per cent a proposal stays inside the target [0]");
    command.option("--after", a.after, "The survey after the works, to compare with");
    command.flag("--json", a.json, "Print the bands and the plan as JSON");
    command.option("--response", a.response, "Also write the first position's response as it is predicted");
    command.option("--project", a.project, "Also make a project of it all, in this new folder");
    command.run([&a] { return runTreat(a); });
}

} // namespace ambilab::cli
