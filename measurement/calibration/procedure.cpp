#include "measurement/calibration/procedure.hpp"

#include "measurement/calibration/calibrator.hpp"
#include "measurement/calibration/methods.hpp"
#include "measurement/calibration/polar_turn.hpp"
#include "measurement/calibration/settings.hpp"
#include "measurement/calibration/take_kinds.hpp"
#include "measurement/procedure/preamp_steps.hpp"

namespace ambilab::lab {
namespace {

/// A gain that moved after its take shows in no other way.
void addClosingSteps(const Session& session, std::vector<Step>& steps) {
    if (!calibrationSettings(session).closingGainCheck || !session.typedGains.empty())
        return;
    if (usesCalibrator(session))
        steps.emplace_back(closingCalibratorStep(session)).group = tr("Closing gain check");
    for (std::size_t c = 0; c < session.microphone.size(); ++c) {
        Step& step = steps.emplace_back(preampStep(session, c));
        step.id = "closing-" + step.id;
        step.group = tr("Closing gain check");
        step.title = tr("Repeat: {}", session.inputName(c));
        step.optional = true;
        step.placement.isRepeat = true;
    }
}

/// It comes last, when the capsules have long been powered and have settled.
void addSelfNoiseStep(const Session& session, std::vector<Step>& steps) {
    if (usesCalibrator(session))
        steps.push_back({.id = "self-noise",
                         .group = tr("Data sheet"),
                         .title = tr("Self-noise"),
                         .instruction = tr(
                             "Make the room as quiet as it can be: shut the door, and switch the fans off."),
                         .placement = {selfNoiseTake, {}, {}},
                         .optional = true});
}

/// What must be done between the takes that describe the rig and the first sweep through the air.
std::string cautionBeforeSweeps(const Session& session) {
    if (const std::optional<Batch>& batch = calibrationSettings(session).batch; batch && batch->unit > 1)
        return batch->unitsSinceCheck == 1 && session.typedGains.empty()
                   ? tr("Unpatch the line output, connect the loudspeaker, and only then switch phantom "
                        "power on. Put this unit exactly where the last one stood. Leave all gains alone.")
                   : tr("Put this unit exactly where the last one stood. Leave all gains alone.");
    if (usesCalibrator(session))
        return tr("Take the calibrator off and switch it off. Connect the loudspeaker and the microphone. "
                  "Leave all gains alone until the last take.");
    return session.typedGains.empty()
               ? tr("Unpatch the line output, connect the loudspeaker and the microphone, and only then "
                    "switch phantom power on. Leave all gains alone until the last take.")
               : tr("Leave all gains alone until the last take.");
}

void addCapsuleSteps(const Session& session, std::vector<Step>& steps) {
    const DesignSettings& settings = calibrationSettings(session).design;
    for (const std::size_t c : capsulesByTilt(session.microphone)) {
        const dsp::Capsule& capsule = session.microphone.capsules[c];
        steps.push_back(
            {fmt::format("capsule-{}", c + 1),
             StepKind::take,
             tr("Capsules"),
             tr("Capsule {}", capsule.name),
             tr("Aim capsule {} straight at the loudspeaker, and keep the array's centre in its place.",
                capsule.name),
             "",
             {capsuleTake, c, capsule.direction},
             calibrationSettings(session).turn || !needsCapsuleTakes(settings)});
    }
}

void addDirectionSteps(const Session& session, std::vector<Step>& steps) {
    const bool oneSideIsEnough = calibrationSettings(session).design.method == Method::axis;
    const auto add = [&](const char* id, const std::string& title, const std::string& instruction,
                         dsp::Direction direction, bool optional) {
        steps.push_back({id,
                         StepKind::take,
                         tr("Axes"),
                         title,
                         instruction,
                         "",
                         {directionTake, {}, direction},
                         optional || isOnTurn(session, direction)});
    };
    add("front", tr("From the front"),
        tr("Stand the microphone upright, with its front mark towards the loudspeaker."), dsp::front, false);
    add("left", tr("From the left"),
        tr("Turn the upright microphone so that its left side faces the loudspeaker."), dsp::left, false);
    add("back", tr("From the back"),
        tr("Turn the upright microphone so that its front mark points away from the loudspeaker."), dsp::back,
        oneSideIsEnough);
    add("right", tr("From the right"),
        tr("Turn the upright microphone so that its right side faces the loudspeaker."), dsp::right,
        oneSideIsEnough);
    if (session.microphone.isPlanar())
        return;
    add("above", tr("From above"),
        tr("Lay the microphone level, with its tip towards the loudspeaker and its front mark down."),
        dsp::above, false);
    add("below", tr("From below"),
        tr("Lay the microphone level, with its handle towards the loudspeaker and its front mark up."),
        dsp::below, true);
}

std::string tiltText(Degrees elevation) {
    if (elevation == Degrees{})
        return tr("Stand the microphone upright.");
    return elevation > Degrees{}
               ? tr("Tilt the microphone's tip {:g}° towards the loudspeaker.", elevation.value)
               : tr("Tilt the microphone's tip {:g}° away from the loudspeaker.", -elevation.value);
}

void addConeSteps(const Session& session, std::vector<Step>& steps) {
    std::optional<Degrees> tilt;
    for (const dsp::Direction& pose : posesOf(calibrationSettings(session).plan, session.microphone)) {
        const std::string turn =
            pose.azimuth == Degrees{}
                ? tr("Turn it on its own axis until its front mark faces the loudspeaker: this is 0°.")
                : tr("Turn it on its own axis to {:g}°, clockwise as seen from its tip.", pose.azimuth.value);
        steps.push_back(
            {fmt::format("pose-{:g}-{:g}", pose.elevation.value, pose.azimuth.value),
             StepKind::take,
             pose.elevation == Degrees{} ? tr("Upright") : tr("Cone at {:+g}°", pose.elevation.value),
             tr("Tilt {:g}°, turn {:g}°", pose.elevation.value, pose.azimuth.value),
             (tilt == pose.elevation ? tr("Leave the tilt as it is.") : tiltText(pose.elevation)) + " " +
                 turn,
             "",
             {directionTake, {}, pose},
             isOnTurn(session, pose)});
        tilt = pose.elevation;
    }
}

/// Only these can tell a fault of the rig's cables from one inside the unit.
void addMendedSteps(const Session& session, std::vector<Step>& steps) {
    for (const std::size_t c : rewiredCapsules(calibrationSettings(session))) {
        const dsp::Capsule& capsule = session.microphone.capsules[c];
        steps.push_back(
            {.id = fmt::format("mended-{}", c + 1),
             .group = tr("Wiring corrected"),
             .title = tr("Wiring check: {}", capsule.name),
             .instruction = tr("Aim capsule {} at the loudspeaker.", capsule.name),
             .caution = tr("Correct the rig's cables now. If they are correct already, the fault is inside "
                           "the microphone: skip this step."),
             .placement = {.kind = directionTake, .direction = capsule.direction, .isRepeat = true},
             .optional = true});
    }
}

} // namespace

std::vector<Step> calibrationSteps(const Session& session) {
    std::vector<Step> steps{{"set-up", StepKind::setUp, "", tr("Set-up")},
                            {"sweep", StepKind::sweep, "", tr("Check the rig")}};
    if (calibrationSettings(session).turn)
        steps.push_back({"turntable", StepKind::form, "", tr("Turn and turntable")});
    addPreampSteps(session, steps);
    const std::size_t afterPatching = steps.size();
    addCalibratorSteps(session, steps);
    const std::size_t firstAcoustic = steps.size();
    if (firstAcoustic > afterPatching && session.typedGains.empty())
        steps[afterPatching].caution = tr("Unpatch the line output, and only then switch phantom power on.");
    if (session.referenceMode == ReferenceMode::alone)
        steps.push_back({"reference",
                         StepKind::take,
                         tr("Reference"),
                         tr("Reference microphone"),
                         tr("Put the reference microphone on input {}, exactly where the array's "
                            "centre will be, aimed at the loudspeaker.",
                            session.rig.referenceInput + 1),
                         "",
                         {referenceTake, {}, {}}});
    addTurnSteps(session, steps);
    // The other plans serve the methods that take any directions. A method that needs its own gets those as
    // well.
    const CalibrationSettings& settings = calibrationSettings(session);
    const bool ownPoses = settings.plan == PosePlan::capsulesAndAxes;
    if (!ownPoses)
        addConeSteps(session, steps);
    if (ownPoses || worksOnCapsuleAxes(settings.design))
        addCapsuleSteps(session, steps);
    if (ownPoses || settings.design.method == Method::axis)
        addDirectionSteps(session, steps);
    addMendedSteps(session, steps);
    addSelfNoiseStep(session, steps);
    addClosingSteps(session, steps);
    steps[firstAcoustic].caution = cautionBeforeSweeps(session);
    for (Step& step : steps) {
        step.goesOnAlone = step.goesOnAlone || settings.batch;
        step.spare =
            settings.turn && step.optional && step.placement.arrayHearsSound() && !step.placement.isRepeat;
    }
    steps.push_back({"results", StepKind::results, tr("Result"), tr("Results and export")});
    return steps;
}

std::string placementTitle(const Session& session, const Placement& placement) {
    if (placement.isElectrical())
        return preampStep(session, *placement.capsule).title;
    if (placement.kind == capsuleTake)
        return tr("Capsule {}", session.microphone.capsules.at(*placement.capsule).name);
    if (placement.kind != directionTake)
        return titleOf(placement.kind);
    const dsp::Direction direction = placement.direction;
    for (const auto& [side, title] : {std::pair{dsp::front, tr("From the front")},
                                      {dsp::left, tr("From the left")},
                                      {dsp::back, tr("From the back")},
                                      {dsp::right, tr("From the right")},
                                      {dsp::above, tr("From above")},
                                      {dsp::below, tr("From below")}})
        if (std::round(angleBetween(side, direction).value) == 0)
            return title;
    const double azimuth = std::round(10 * direction.azimuth.value) / 10;
    const double elevation = std::round(10 * direction.elevation.value) / 10;
    return elevation == 0 ? tr("Azimuth {:g}°", azimuth)
                          : tr("Azimuth {:g}°, elev. {:g}°", azimuth, elevation);
}

} // namespace ambilab::lab
