#include "measurement/procedure/runner.hpp"

#include "measurement/devices/turntable.hpp"
#include "measurement/procedure/job.hpp"
#include "measurement/takes/take_checks.hpp"

#include <algorithm>

namespace ambilab::lab {
namespace {

/// A noise that spoils three takes in a row will not pass by itself.
constexpr int mostAttempts = 3;
/// For the microphone to stop swaying on its table.
constexpr Seconds settlingTime{1};

} // namespace

Runner::Runner(SessionFolder claimed) : stored(std::move(claimed)) {}

Runner::~Runner() = default;

CheckedSession Runner::checked(CheckedSession state, Progress& progress) {
    state = recheck(std::move(state), progress);
    jobOf(state.session).afterCheck(state);
    return state;
}

void Runner::adopt(const CheckedSession& state) {
    analyses = state.analyses;
    findings = state.findings;
}

void Runner::measure(AudioDevice& device, const Step& step, Progress& progress, const RunObserver& observer) {
    if (step.kind == StepKind::take) {
        makeTake(device, step, progress, observer);
        return;
    }
    if (Session changed = session(); std::erase(changed.skippedSteps, step.id) > 0)
        stored.save(std::move(changed));
    connectTurntable(step, progress);
    for (const Step& part : partsToMeasure(step, session(), findings))
        if (!makeTake(device, part, progress, observer))
            return;
    // Back to the start, which unwinds the cables.
    turnTo({}, progress);
}

bool Runner::makeTake(AudioDevice& device, const Step& step, Progress& progress,
                      const RunObserver& observer) {
    for (int attempt = 0; attempt < mostAttempts; ++attempt) {
        if (observer.beforeTake && !observer.beforeTake(step, attempt > 0))
            return false;
        if (step.table && attempt == 0) {
            turnTo(step.tableAngle, progress);
            progress.wait(device.isSimulated() ? Seconds{} : settlingTime);
        }
        analyses = analyseSession(stored.path(), session(), progress, analyses);
        unstored = recordStep(device, session(), step, progress, jobOf(session()).equalisers(step, state()));
        if (observer.beforeStoring)
            observer.beforeStoring(*unstored);
        storeTakeAgain();

        analyses = analyseSession(stored.path(), session(), progress, analyses);
        const Take& take = session().takes.back();
        const Findings own = checkTake(session(), take, *analyses.at(take.number));
        logTake(take, *analyses.at(take.number), own);
        if (observer.afterTake)
            observer.afterTake(take, own);
        if (std::ranges::count(own, codes::disturbed, &Finding::code) == 0)
            break;
    }
    return true;
}

void Runner::storeTakeAgain() {
    storeTake(stored, unstored.value());
    unstored.reset();
}

void Runner::passForms() {
    Session changed = session();
    for (const Step& step : stepsOf(changed))
        if (!step.isMeasured() && step.kind != StepKind::results &&
            stateOf(step, changed, {}) == StepState::open)
            (step.kind == StepKind::sweep ? changed.skippedSteps : changed.confirmedSteps).push_back(step.id);
    if (changed.confirmedSteps != session().confirmedSteps || changed.skippedSteps != session().skippedSteps)
        stored.save(std::move(changed));
}

void Runner::measureOpenSteps(AudioDevice& device, Progress& progress, const RunObserver& observer) {
    passForms();
    const std::vector<Step> steps = stepsOf(session());
    for (std::size_t n = 0; n < steps.size(); ++n) {
        progress.report(real(n) / real(steps.size()));
        if (Progress ofStep; steps[n].isMeasured() && stateOf(steps[n], session(), {}) == StepState::open)
            measure(device, steps[n], ofStep, observer);
    }
}

void Runner::connectTurntable(const Step& turn, Progress& progress) {
    if (std::exchange(turnOfTable, turn.id) != turn.id)
        releaseTurntable();
    if (!table)
        table = std::make_unique<Turntable>(turn.table.value(), progress);
}

void Runner::releaseTurntable() {
    table.reset();
}

void Runner::turnTo(Degrees angle, Progress& progress) {
    try {
        table->turnTo(angle, progress);
    } catch (const InputError&) {
        // A table that has failed may have lost its zero.
        releaseTurntable();
        throw;
    }
}

} // namespace ambilab::lab
