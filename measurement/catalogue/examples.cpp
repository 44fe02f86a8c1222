#include "measurement/catalogue/examples.hpp"

#include "measurement/absorption/job.hpp"
#include "measurement/absorption/settings.hpp"
#include "measurement/calibration/job.hpp"
#include "measurement/calibration/settings.hpp"
#include "measurement/catalogue/jobs.hpp"
#include "measurement/materials/data_sheet.hpp"
#include "measurement/procedure/runner.hpp"
#include "measurement/project/job.hpp"
#include "measurement/project/project.hpp"
#include "measurement/project/proposal.hpp"
#include "measurement/room/job.hpp"
#include "measurement/room/virtual_hall.hpp"
#include "measurement/session/session_folder.hpp"
#include "measurement/virtual_lab/virtual_lab.hpp"

namespace ambilab::lab {

namespace {

/// The virtual lab is quiet, so short sweeps do, and nobody waits for them.
Session exampleSession(const Job& job) {
    Session session = job.fresh();
    session.serial = tr("Example");
    session.sweep.duration = Seconds{0.5};
    if (&job == &calibrationJob())
        calibrationSettings(session).closingGainCheck = false;
    if (&job == &absorptionJob()) {
        absorptionSettings(session).virtualRig = LabRig::built;
        absorptionSettings(session).samples = {
            {tr("Glass wool"), 1, LabMaterial::glassWool, {.reaction = dsp::Reaction::local}},
            {tr("Carpet"), 1, LabMaterial::carpet, {.reaction = dsp::Reaction::local}}};
    }
    return session;
}

void measureInVirtualLab(const Session& session, const Path& destination, Progress& progress) {
    VirtualLab device(session, sceneFor(session));
    device.skipWaiting(true);
    createFilledSession(destination, session, [&](SessionFolder& folder) {
        Runner(std::move(folder)).measureOpenSteps(device, progress);
    });
}

/// A classroom with an echo is surveyed, treated with two invented materials, and surveyed again.
void makeExampleProject(const Path& destination, Progress& progress) {
    Session survey = exampleSession(roomJob());
    survey.sweep.tail = Seconds{1.2};
    RoomSettings& room = roomSettings(survey);
    room.sources = {{"S1", {{7.5, 4.5, 1.7}}}, {"S2", {{7, 1.8, 1.5}}}};
    room.receivers = {{"R1", {{4.5, 5, 1.2}}}, {"R2", {{3.5, 2.5, 1.2}}}, {"R3", {{2.2, 4, 1.2}}}};

    Session session = projectJob().fresh();
    session.details = {.item = tr("Example classroom"),
                       .notes = tr("The reverberation time was too long for teaching, and an echo came back "
                                   "through the doorway. The treatment in this report has cured both.")};
    session.confirmedSteps = {"surveys"};
    ProjectSettings& settings = projectSettings(session) = {.before = tr("Before"),
                                                            .volume = VirtualHall(room).volume().value,
                                                            .target = {.curve = TargetCurve::dinA4,
                                                                       .occupants = 20,
                                                                       .occupant = Occupant::primaryPupil,
                                                                       .noEcho = true},
                                                            .margin = 0.12,
                                                            .hasSimulatedSurvey = true};
    createFilledSession(destination, session, [&](SessionFolder& folder) {
        measureInVirtualLab(asPartOf(session, folder.path(), survey), folder.path() / settings.before,
                            progress);
        const Project project = loadProject(folder.path(), settings, false, progress);
        settings.plan = propose(project.room,
                                parseMaterialTable("material,125,250,500,1000,2000,4000,price,simulated\n"
                                                   "Example porous panel,0.25,0.7,0.95,1,0.95,0.9,45,1\n"
                                                   "Example membrane,0.7,0.5,0.25,0.15,0.1,0.1,60,1\n"),
                                settings.margin)
                            .plan;
        settings.after = tr("After");
        measureInVirtualLab(
            asPartOf(session, folder.path(), surveyAfterWorks(project, settings.plan, survey)),
            folder.path() / settings.after, progress);
        Session finished = folder.session();
        finished.settings = settings;
        folder.save(finished);
    });
}

} // namespace

Path exampleOf(const Job& job, const Path& labFolder, Progress& progress) {
    Path folder = labFolder / fmt::format("Example of {}", job.spelling());
    if (isSessionFolder(folder))
        return folder;
    if (&job == &projectJob())
        makeExampleProject(folder, progress);
    else
        measureInVirtualLab(exampleSession(job), folder, progress);
    return folder;
}

} // namespace ambilab::lab
