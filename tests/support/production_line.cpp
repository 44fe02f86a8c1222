#include "support/production_line.hpp"

#include "measurement/calibration/job.hpp"
#include "measurement/calibration/procedure.hpp"
#include "measurement/catalogue/jobs.hpp"
#include "measurement/catalogue/sessions.hpp"
#include "measurement/procedure/runner.hpp"
#include "measurement/virtual_lab/virtual_lab.hpp"

#include <utility>

namespace ambilab::test {

lab::Recipe quickRecipe() {
    return {.terms = {.name = "Quick"},
            .sweep = {.band = lab::calibrationSweepBand, .duration = Seconds{0.4}, .tail = Seconds{0.1}},
            .plan = lab::PosePlan::quick,
            .calibratorLevel = Decibels{94}};
}

void measureOpenSteps(const Path& place, lab::LabFault fault, const Mishap& mishap) {
    lab::Runner runner(lab::openSession(place));
    lab::VirtualLab device(runner.session(), lab::sceneFor(runner.session()));
    device.skipWaiting(true);
    device.inject(fault);
    Progress progress;
    runner.measureOpenSteps(device, progress, {.beforeStoring = mishap});
}

void measureFirstUnit(const Path& place, const lab::Recipe& recipe, const std::string& serial,
                      lab::LabFault fault, const Mishap& mishap, Housing housing) {
    lab::Session session = lab::firstUnit(recipe, serial, lab::newCalibration());
    calibrationSettings(session).virtualRig.body = housing == Housing::typical;
    lab::SessionFolder::create(place, session);
    measureOpenSteps(place, fault, mishap);
}

void changeSession(const Path& place, const std::function<void(lab::Session&)>& change) {
    lab::SessionFolder folder = lab::openSession(place);
    lab::Session session = folder.session();
    change(session);
    folder.save(session);
}

} // namespace ambilab::test
