#include "measurement/room/procedure.hpp"

#include "measurement/core/version.hpp"
#include "measurement/procedure/preamp_steps.hpp"
#include "measurement/room/stimulus.hpp"
#include "measurement/room/take_kinds.hpp"

#include <array>
#include <utility>

namespace ambilab::lab {

namespace {

std::string instructionAt(const RoomSettings& settings, RoomPosition position) {
    const std::string where = settings.receiver(position.receiver).name;
    const std::string microphone =
        settings.sevenPositions
            ? tr("Put the microphone's tip at {}, and mark it: this is the centre.", where)
        : settings.microphone == RoomMicrophone::omni
            ? tr("Stand the microphone at {}, at ear height.", where)
        : settings.microphone == RoomMicrophone::dummyHead
            ? tr("Seat the dummy head at {}, facing the source.", where)
            : tr("Stand the microphone upright at {}, at ear height, with its front mark towards the stage.",
                 where);
    if (settings.stimulus == RoomStimulus::bang)
        return tr("{} Press Measure, and within {:g} s burst a balloon or clap at {}. Then keep still.",
                  microphone, timeForBang.value / 2, settings.source(position.source).name);
    return settings.sources.size() > 1 && position.receiver == 0
               ? tr("Put the loudspeaker at {}. {}", settings.source(position.source).name, microphone)
               : microphone;
}

void addPositionSteps(const RoomSettings& settings, RoomPosition position, std::vector<Step>& steps) {
    const std::array<std::string, 7> sides{tr("centre"), tr("front"), tr("back"),  tr("left"),
                                           tr("right"),  tr("top"),   tr("bottom")};
    for (std::size_t place = 0; place < (settings.sevenPositions ? sides.size() : 1); ++place) {
        Step& step = steps.emplace_back(Step{roomStepId(position.number(), place), StepKind::take,
                                             settings.sources.size() > 1
                                                 ? tr("Source {}", settings.source(position.source).name)
                                                 : tr("Positions"),
                                             settings.nameOf(position), instructionAt(settings, position)});
        step.placement = {.kind = settings.stimulus == RoomStimulus::bang    ? roomBangTake
                                  : settings.stimulus == RoomStimulus::noise ? interruptedNoiseTake
                                                                             : roomTake,
                          .own = OwnDetails::of(Seat{position.number(), place})};
        if (!settings.sevenPositions)
            continue;
        step.group =
            std::exchange(step.title, fmt::format("{}, {}", settings.nameOf(position), sides[place]));
        if (place == 0)
            step.caution = tr("Nothing else in the room may move or change until all seven takes are made.");
        else
            step.instruction = tr("Move the tip {:g} mm from the centre towards the {}, without turning it.",
                                  settings.spacing.value * 1000, sides[place]);
    }
}

void addLevelSteps(const RoomSettings& settings, std::vector<Step>& steps) {
    const std::string sameGains = tr("Leave every gain as it was for the positions.");
    if (settings.calibratorLevel && settings.usesOmni()) {
        steps.push_back(
            {roomNoiseStepId,
             StepKind::take,
             tr("Levels"),
             tr("Background noise"),
             tr("Leave the microphone at a listener's place and the ventilation as in use. Keep quiet: "
                "nothing is played."),
             "",
             {.kind = roomNoiseTake}});
        steps.push_back({roomCalibratorStepId,
                         StepKind::take,
                         tr("Levels"),
                         tr("Calibrator"),
                         tr("Push the microphone into the calibrator, and switch that on at {:g} dB.",
                            settings.calibratorLevel->value),
                         sameGains,
                         {.kind = roomCalibratorTake, .capsule = 0}});
    }
    if (settings.referenceDistance)
        steps.push_back({strengthStepId,
                         StepKind::take,
                         tr("Levels"),
                         tr("Free-field reference for G"),
                         tr("In an anechoic room, stand the microphone {:g} m from the loudspeaker.",
                            settings.referenceDistance->value),
                         sameGains,
                         {.kind = strengthReferenceTake}});
}

} // namespace

std::string roomStepId(std::size_t position, std::size_t place) {
    return fmt::format("room-{}-{}", position + 1, place);
}

std::vector<Step> roomSteps(const Session& session) {
    const RoomSettings& settings = roomSettings(session);
    std::vector<Step> steps{{"set-up", StepKind::setUp, "", tr("Set-up")}};
    steps.push_back({surveyStepId, StepKind::form, "", tr("Room and positions")});
    if (settings.stimulus != RoomStimulus::bang)
        steps.push_back({"sweep", StepKind::sweep, "", tr("Check the rig")});
    if (settings.usesArray())
        addPreampSteps(session, steps);
    for (const RoomPosition position : settings.allPositions())
        addPositionSteps(settings, position, steps);
    addLevelSteps(settings, steps);
    steps.push_back({"results", StepKind::results, tr("Result"), tr("Results and export")});
    return steps;
}

} // namespace ambilab::lab
