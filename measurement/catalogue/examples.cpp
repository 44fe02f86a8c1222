#include "measurement/catalogue/examples.hpp"

#include "measurement/absorption/job.hpp"
#include "measurement/absorption/settings.hpp"
#include "measurement/calibration/job.hpp"
#include "measurement/calibration/settings.hpp"
#include "measurement/catalogue/jobs.hpp"
#include "measurement/procedure/runner.hpp"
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

} // namespace

Path exampleOf(const Job& job, const Path& labFolder, Progress& progress) {
    Path folder = labFolder / fmt::format("Example of {}", job.spelling());
    if (std::error_code ignored; !exists(folder / "session.json", ignored))
        measureInVirtualLab(exampleSession(job), folder, progress);
    return folder;
}

} // namespace ambilab::lab
