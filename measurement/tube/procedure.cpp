#include "measurement/tube/procedure.hpp"

#include "measurement/tube/settings.hpp"
#include "measurement/tube/take_kinds.hpp"

namespace ambilab::lab {

Step tubeStep(const Session& session, const Placement& placement) {
    const TubeSettings& settings = tubeSettings(session);
    const InTube place = inTubeOf(placement);
    Step step{.id = fmt::format("{}-{}", placement.kind.spelling, place.tube + 1),
              .group = tubeName(settings.tubes.at(place.tube).geometry),
              .title = titleOf(placement.kind),
              .placement = placement};
    if (placement.kind == exchangedTake) {
        step.instruction = tr("Close the tube with a thick absorber. Put the microphone of input {} into the "
                              "port nearer to it, and that of input {} into the farther port.",
                              session.rig.capsuleInputs.at(0) + 1, session.rig.capsuleInputs.at(1) + 1);
    } else if (placement.kind == straightTake) {
        step.instruction = tr("Leave the absorber in. Exchange the microphones, so that input {} is in the "
                              "farther port. Each keeps its cable.",
                              session.rig.capsuleInputs.at(0) + 1);
        step.caution =
            tr("After this exchange, leave the microphones in their ports and the gains as they are.");
    } else if (placement.kind == emptyTubeTake) {
        step.instruction =
            tr("Close the empty tube with its piston, where a specimen's face will be. This take "
               "checks the seal and the temperature, and gives the tube's attenuation.");
        step.optional = true;
    } else {
        const TubeSample& sample = settings.samples.at(place.sample);
        step.id += fmt::format("-{}-{}", place.sample + 1, place.specimen + 1);
        step.title =
            sample.specimens > 1 ? tr("{}, specimen {}", sample.name, place.specimen + 1) : sample.name;
        step.instruction = tr("Fit the specimen snugly against the piston, with no gap and without squeezing "
                              "it. Its face must be {:g} mm from the nearer microphone port.",
                              settings.tubes[place.tube].geometry.distance.value * 1000);
    }
    if (!movesOneMicrophone(session))
        return step;
    step.id += place.isNearer ? "-near" : "-far";
    step.title = place.isNearer ? tr("{}, near", step.title) : tr("{}, far", step.title);
    step.instruction =
        place.isNearer
            ? tr("Move the microphone to the nearer port, and plug the farther one. Change nothing else.")
            : tr("{} Put the microphone into the farther port, and plug the nearer one.", step.instruction);
    return step;
}

std::vector<Step> tubeSteps(const Session& session) {
    const TubeSettings& settings = tubeSettings(session);
    std::vector<Step> steps{{"set-up", StepKind::setUp, "", tr("Set-up")},
                            {"tubes", StepKind::form, "", tr("Tubes")},
                            {"samples", StepKind::form, "", tr("List of samples")},
                            {"sweep", StepKind::sweep, "", tr("Check the rig")}};
    const auto add = [&](const TakeKind& kind, InTube place) {
        steps.push_back(tubeStep(session, {.kind = kind, .own = OwnDetails::of(place)}));
        place.isNearer = true;
        if (movesOneMicrophone(session))
            steps.push_back(tubeStep(session, {.kind = kind, .own = OwnDetails::of(place)}));
    };
    for (std::size_t tube = 0; tube < settings.tubes.size(); ++tube) {
        if (!movesOneMicrophone(session)) {
            add(exchangedTake, {tube});
            add(straightTake, {tube});
        }
        add(emptyTubeTake, {tube});
        for (std::size_t sample = 0; sample < settings.samples.size(); ++sample)
            for (std::size_t specimen = 0; specimen < settings.samples[sample].specimens; ++specimen)
                add(specimenTake, {tube, sample, specimen});
    }
    steps.push_back({"results", StepKind::results, tr("Result"), tr("Results and export")});
    return steps;
}

} // namespace ambilab::lab
