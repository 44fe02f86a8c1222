#include "measurement/project/report.hpp"

#include "measurement/core/text.hpp"
#include "measurement/procedure/report_frame.hpp"
#include "measurement/project/views.hpp"
#include "measurement/room/report.hpp"
#include "measurement/room/shape_views.hpp"
#include "measurement/room/tables.hpp"

namespace ambilab::lab {

namespace {

void addProjectFacts(const Session& session, const Project& project, Report& report) {
    const Details& details = session.details;
    const RoomTarget& target = projectSettings(session).target;
    report.facts = {
        {tr("Customer"), orNotGiven(fmt::format("{}", fmt::join(split(details.customer, "\n"), ", ")))},
        {tr("Job number"), orNotGiven(details.jobNumber)},
        {tr("Site"), orNotGiven(details.site)},
        {tr("Volume"), fmt::format("{:g} m³", project.room.volume.value)},
        {tr("Target"), target.curve != TargetCurve::none     ? titleOf(target.curve)
                       : report.evaluation.hasRequirements() ? tr("as above")
                                                             : tr("none")},
        {tr("The verdict applies to"),
         project.after ? tr("the room after the works") : tr("the room before any works")}};
}

ReportSection planSection(const Project& project, const TreatmentPlan& plan, const Prediction& prediction) {
    ReportSection section{tr("The treatment plan"),
                          {plan.empty() ? tr("No treatment is planned.") : outlookText(project, prediction)},
                          {planTable(plan), planMaterialsTable(plan)},
                          treatedOutline(project, plan)};
    for (const ShapedSurface& each : project.room.shape.surfaces)
        if (!each.echoPatch.corners.empty()) {
            const dsp::Vector middle = each.echoPatch.centre();
            section.paragraphs.push_back(tr("An echo comes from {:.1f} m² of \"{}\", around x = {} m, y = {} "
                                            "m and {} m above the floor. That patch is to be covered first.",
                                            each.echoPatch.area().value, each.surface.name,
                                            Cell(middle.x, 1).text, Cell(middle.y, 1).text,
                                            Cell(middle.z, 1).text));
        }
    return section;
}

void addAnnex(const ProjectSurvey& part, const std::string& heading, const std::string& file,
              Report& report) {
    ReportSection& annex = report.sections.emplace_back(annexOf(part.session, part.survey, heading));
    annex.tables.push_back(checksumTable(part.folder, part.session));
    report.attachments.push_back(
        textAttachment(file, tableAsCsv(positionsCsv(part.survey, part.survey.positions))));
}

} // namespace

void reportProject(const Session& session, const Project& project, Report& report) {
    const TreatmentPlan& plan = projectSettings(session).plan;
    const Prediction prediction = predict(project.room, plan);
    report.title = tr("Report: room acoustics and treatment");
    report.leadsWithNotes = true;
    report.evaluation = evaluationOf(session, project);
    report.method = tr(
        "Reverberation times are measured after ISO 3382-2:2008. Sabine's formula turns them into absorption "
        "areas, to which the materials, the people and the furniture are added. It assumes a diffuse field. "
        "The "
        "target's figures are taken from published summaries, and not from a standard's own text.");
    report.uncertainty = tr("Each ± is an expanded uncertainty, for a coverage probability of about 95 %. "
                            "That of a prediction includes the survey's, the materials' and an allowance for "
                            "Sabine's formula. Only a survey after the works shows that the target is met.");
    addProjectFacts(session, project, report);
    report.summary = treatmentTable(project, plan, prediction);
    report.headline = treatmentChart(project, plan, prediction);
    report.advice = {planSection(project, plan, prediction)};
    report.attachments = {
        textAttachment("treatment.json", treatmentAsJson(project, plan, prediction, prediction.findings)),
        textAttachment("plan.csv", tableAsCsv(planTable(plan)))};
    if (project.after)
        report.advice.push_back(
            {tr("Before and after"), {}, {noticeableTable(project), worksTable(project, prediction)}});
    addAnnex(*project.before,
             project.after ? tr("Annex: the survey before the works") : tr("Annex: the survey"), "before.csv",
             report);
    if (project.after)
        addAnnex(*project.after, tr("Annex: the survey after the works"), "after.csv", report);
    if (!project.room.shape.surfaces.empty())
        report.sections.push_back(
            {tr("Annex: the room's surfaces"), {}, {surfacesTable(project.room.shape)}});
}

} // namespace ambilab::lab
