#include "measurement/loudspeakers/procedure.hpp"

#include "measurement/core/version.hpp"
#include "measurement/loudspeakers/layout_file.hpp"
#include "measurement/loudspeakers/settings.hpp"
#include "measurement/loudspeakers/take_kinds.hpp"
#include "measurement/procedure/preamp_steps.hpp"

namespace ambilab::lab {

std::vector<Step> loudspeakerSteps(const Session& session) {
    std::vector<Step> steps{{"set-up", StepKind::setUp, "", tr("Set-up")},
                            {"sweep", StepKind::sweep, "", tr("Check the rig")}};
    addPreampSteps(session, steps);
    steps.push_back(
        {"loudspeakers",
         StepKind::take,
         tr("Loudspeakers"),
         tr("Before adjustment"),
         tr("Stand the microphone upright where the listener's head will be, with its front mark to "
            "the front. Each loudspeaker is swept in turn."),
         "",
         {loudspeakersTake}});
    steps.push_back({"adjusted",
                     StepKind::take,
                     tr("Loudspeakers"),
                     tr("After adjustment"),
                     tr("Do not move anything. The loudspeakers are swept again through their inverse "
                        "filters, to show the improvement."),
                     "",
                     {adjustedTake},
                     true});
    steps.push_back({"results", StepKind::results, tr("Result"), tr("Results and export")});
    return steps;
}

} // namespace ambilab::lab
