#include "measurement/calibration/polar_turn.hpp"

#include "measurement/calibration/settings.hpp"
#include "measurement/calibration/take_kinds.hpp"

#include <algorithm>

namespace ambilab::lab {

namespace {

std::string startingPose(Plane plane) {
    if (plane == Plane::median)
        return tr("Lay the microphone level on the table, with its left side up and its tip towards the "
                  "loudspeaker.");
    if (plane == Plane::frontal)
        return tr("Lay the microphone level on the table, with its front mark down and its tip towards the "
                  "loudspeaker.");
    return tr("Stand the microphone upright on the table, with its front mark towards the loudspeaker.");
}

std::vector<Step> partsOfTurn(const PolarTurn& turn, Plane plane) {
    const Cut cut = cutFor(plane);
    std::vector<Step> parts;
    for (int n = 0; turn.step * n < Degrees{360}; ++n) {
        const Degrees angle = turn.step * n;
        Step& part = parts.emplace_back(Step{fmt::format("turn-{}-{:g}", spellingOf(plane), angle.value),
                                             StepKind::take, titleOf(plane),
                                             tr("Turn, {}, {:g}°", spellingOf(plane), angle.value)});
        part.instruction =
            n == 0 ? tr("{} Its centre must be on the table's axis. This is 0°.", startingPose(plane))
                   : tr("Turn the table clockwise, seen from above, to {:g}°.", angle.value);
        part.placement = {.kind = directionTake,
                          .direction = cut.at(angle),
                          .own = OwnDetails::of(OnTurntable{cut.normal()})};
        part.tableAngle = angle;
        part.goesOnAlone = true;
        if (turn.table.kind != TableKind::byHand)
            part.table = turn.table;
    }
    return parts;
}

} // namespace

void addTurnSteps(const Session& session, std::vector<Step>& steps) {
    if (!calibrationSettings(session).turn)
        return;
    for (const Plane plane : calibrationSettings(session).turn->planes) {
        const std::vector<Step> parts = partsOfTurn(*calibrationSettings(session).turn, plane);
        if (calibrationSettings(session).turn->table.kind == TableKind::byHand)
            steps.insert(steps.end(), parts.begin(), parts.end());
        else
            steps.push_back({.id = "turn-" + spellingOf(plane),
                             .kind = StepKind::turn,
                             .group = tr("Turns"),
                             .title = titleOf(plane),
                             .instruction = parts.front().instruction,
                             .placement = parts.front().placement,
                             .parts = parts,
                             .table = parts.front().table});
    }
}

bool isOnTurn(const Session& session, dsp::Direction direction) {
    return calibrationSettings(session).turn &&
           std::ranges::any_of(calibrationSettings(session).turn->planes,
                               [&](Plane plane) { return cutFor(plane).angleOf(direction).has_value(); });
}

} // namespace ambilab::lab
