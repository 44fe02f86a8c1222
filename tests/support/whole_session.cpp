#include "support/whole_session.hpp"

#include "dsp/core/progress.hpp"
#include "measurement/catalogue/jobs.hpp"
#include "measurement/loudspeakers/adjust.hpp"
#include "measurement/procedure/runner.hpp"
#include "measurement/procedure/step.hpp"
#include "measurement/session/session_folder.hpp"
#include "measurement/virtual_lab/virtual_lab.hpp"

namespace ambilab::test {

void measureWhole(const Path& place, const lab::Session& session) {
    lab::VirtualLab device(session, lab::sceneFor(session));
    device.skipWaiting(true);
    Progress progress;
    lab::Runner(lab::SessionFolder::create(place, session)).measureOpenSteps(device, progress);
}

} // namespace ambilab::test
