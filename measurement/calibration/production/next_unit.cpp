#include "measurement/calibration/production/next_unit.hpp"

#include "measurement/calibration/batch.hpp"
#include "measurement/calibration/design/bass.hpp"
#include "measurement/calibration/gathering.hpp"
#include "measurement/calibration/production/recipe.hpp"
#include "measurement/calibration/take_kinds.hpp"
#include "measurement/core/version.hpp"
#include "measurement/procedure/job.hpp"
#include "measurement/session/session_folder.hpp"

#include <algorithm>
#include <utility>

namespace ambilab::lab {

namespace {

bool describesRig(const Placement& placement) {
    return !placement.usesAllCapsuleInputs();
}

Batch batchAfter(const std::optional<Batch>& last, GainCheck outcome) {
    if (!last || outcome == GainCheck::moved)
        return newBatch(last.value_or(Batch{}).unitsPerCheck);
    return {.id = last->id,
            .unit = last->unit + 1,
            .unitsPerCheck = last->unitsPerCheck,
            .unitsSinceCheck = outcome == GainCheck::held ? 1 : last->unitsSinceCheck + 1};
}

} // namespace

Path placeForUnit(const Path& parent, const std::string& serial) {
    const std::string name = safeFileName(fmt::format("{:.10} calibration {}", timestamp(), serial));
    Path place = parent / name;
    for (int n = 2; exists(place); ++n)
        place = parent / fmt::format("{} ({})", name, n);
    return place;
}

void createNextCalibration(const CheckedSession& previous, const std::string& serial,
                           const Path& destination) {
    const GainCheck outcome = gainCheckOf(previous.session, previous.findings);
    if (const MarkedUnits marked = markEarlierUnits(previous);
        outcome == GainCheck::moved && !marked.failures.empty())
        throw InputError("A gain has changed, and an earlier unit cannot be marked. {}",
                         marked.failures.front());

    Session next = forNextUnit(previous.session, previous.folder);
    next.created = timestamp();
    next.takes.clear();
    ++next.lab.microphoneSeed;
    giveSerial(next, serial);
    if (const auto poses = arrayTakesAmong(previous.session.currentTakes());
        next.sweep.followsNoise && !poses.empty())
        next.sweep.duration = shortestSweepFor(poses, previous.analyses, next.sweep.duration);
    CalibrationSettings& settings = calibrationSettings(next);
    settings.wiring.clear();
    settings.design.window.reset();
    if (settings.recipe)
        applyTerms(*settings.recipe, next);
    settings.batch = batchAfter(settings.batch, outcome);
    settings.closingGainCheck = settings.batch->isDueForCheck();
    next.skippedSteps.clear();
    for (const Step& step : stepsOf(next))
        if ((step.kind == StepKind::sweep ||
             (step.placement.kind == calibratorTake && !step.placement.isRepeat)) &&
            outcome != GainCheck::moved && std::ranges::count(previous.session.skippedSteps, step.id) > 0)
            next.skippedSteps.push_back(step.id);
    // A failed level check says nothing about this unit, whose own takes are checked for their level.
    for (const std::string& id : std::exchange(next.failedSteps, {})) {
        std::erase(next.confirmedSteps, id);
        next.skippedSteps.push_back(id);
    }

    createFilledSession(destination, next, [&](SessionFolder& folder) {
        std::vector<Take> kept;
        for (const Take* take : previous.session.currentTakes()) {
            if (!describesRig(take->placement) || take->placement.isRepeat || outcome == GainCheck::moved)
                continue;
            const TakeAudio audio = readTakeAudio(previous.folder, *take);
            kept.push_back(*take);
            kept.back().files = {folder.storeRecording(audio.recording, take->step, take->simulated)};
            if (audio.stimulus)
                kept.back().stimulus = folder.storeStimulus(*audio.stimulus);
        }
        folder.addTakes(std::move(kept));
    });
}

} // namespace ambilab::lab
