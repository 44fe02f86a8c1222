#include "measurement/procedure/step.hpp"

#include <algorithm>
#include <set>

namespace ambilab::lab {

StepState stateOf(const Step& step, const Session& session, const Findings& findings) {
    if (!step.parts.empty() && std::ranges::count(session.skippedSteps, step.id) == 0) {
        std::set<StepState> states;
        for (const Step& part : step.parts)
            states.insert(stateOf(part, session, findings));
        return states.contains(StepState::open) ? StepState::open : *states.rbegin();
    }
    if (step.kind == StepKind::results && std::ranges::any_of(findings, &Finding::blocks))
        return StepState::failed;
    if (step.kind == StepKind::results && !session.issues.empty())
        return StepState::done;
    if (std::ranges::count(session.failedSteps, step.id) > 0)
        return StepState::failed;
    const Take* take = session.takeFor(step.id);
    if (take == nullptr) {
        if (std::ranges::count(session.confirmedSteps, step.id) > 0 ||
            (session.imported && !session.takes.empty() &&
             (step.kind == StepKind::setUp || step.kind == StepKind::form)))
            return StepState::done;
        return std::ranges::count(session.skippedSteps, step.id) > 0 ? StepState::skipped : StepState::open;
    }
    StepState state = StepState::done;
    for (const Finding& finding : findings)
        if (finding.takeNumber == take->number && state != StepState::failed)
            state = finding.blocks() ? StepState::failed : StepState::warned;
    return state;
}

std::optional<std::size_t> firstMissingStep(const std::vector<Step>& steps, const Session& session) {
    for (std::size_t n = 0; n < steps.size() && !session.imported; ++n) {
        const Step& step = steps[n];
        const auto lacksTake = [&](const Step& part) { return session.takeFor(part.id) == nullptr; };
        if (!step.optional && !step.placement.isElectrical() &&
            (step.kind == StepKind::take ? lacksTake(step) : std::ranges::any_of(step.parts, lacksTake)))
            return n;
    }
    return std::nullopt;
}

std::size_t resumeAt(const std::vector<Step>& steps, const Session& session) {

    std::size_t reached = 0;
    for (std::size_t n = 0; n < steps.size(); ++n)
        if (session.takeFor(steps[n].id) != nullptr)
            reached = n;
    for (std::size_t n = 0; n < steps.size(); ++n)
        if (stateOf(steps[n], session, {}) == StepState::open && !steps[n].spare &&
            (!steps[n].optional || (n >= reached && session.issues.empty())))
            return n;
    return steps.size() - 1;
}

std::vector<Step> partsToMeasure(const Step& turn, const Session& session, const Findings& findings) {
    std::vector<Step> parts = turn.parts;
    std::erase_if(parts, [&](const Step& part) {
        return session.takeFor(part.id) != nullptr && stateOf(part, session, findings) != StepState::failed;
    });
    return parts;
}

std::size_t StepGuide::next(const std::string& id, const std::vector<Step>& steps, const Session& session,
                            const Findings& findings) {
    auto next = static_cast<std::size_t>(std::ranges::find(steps, id, &Step::id) - steps.begin()) + 1;
    // Takes that were carried over, made before or are spare are passed over.
    // Who has chosen a spare step may want its neighbours too.
    const bool wantsSpares = next < steps.size() && steps[next - 1].spare;
    while (next < steps.size() && !session.imported &&
           (session.takeFor(steps[next].id) != nullptr || (steps[next].spare && !wantsSpares)))
        ++next;
    next = std::min(next, steps.size() - 1);
    for (std::size_t n = 0; n < next && !session.imported; ++n) {
        const Step& step = steps[n];
        if (!step.isMeasured() || stateOf(step, session, findings) != StepState::failed)
            putOff.erase(step.id);
        else if (step.id == id)
            putOff.insert(id);
        else if (!putOff.contains(step.id) ||
                 (!steps[next].caution.empty() && recalled.insert(step.id).second))
            return n;
    }
    return next;
}

Session withStepSkipped(Session session, const Step& step) {
    const bool hadTake = session.takeFor(step.id) != nullptr;
    Take* earlier = nullptr;
    for (Take& take : session.takes) {
        if (!take.replaced &&
            (take.step == step.id || std::ranges::count(step.parts, take.step, &Step::id) > 0))
            take.replaced = take.excluded = true;
        if (take.step == step.id && !take.excluded)
            earlier = &take;
    }
    std::erase(session.skippedSteps, step.id);
    if (hadTake && earlier != nullptr)
        earlier->replaced = false;
    else
        session.skippedSteps.push_back(step.id);
    return session;
}

Session withTakeRestored(Session session, const Step& step) {
    const auto last = std::ranges::find(session.takes.rbegin(), session.takes.rend(), step.id, &Take::step);
    if (last != session.takes.rend())
        last->replaced = last->excluded = false;
    std::erase(session.skippedSteps, step.id);
    return session;
}

Findings findingsFor(const Take& take, const Findings& all) {
    Findings own = all;
    std::erase_if(own, [&](const Finding& finding) {
        return finding.takeNumber != take.number && !(finding.takeNumber == 0 && finding.blocks());
    });
    return own;
}

} // namespace ambilab::lab
