#include "measure_dialogue.hpp"

#include "measurement/core/text.hpp"
#include "measurement/files/json_forms.hpp"
#include "measurement/present/summary.hpp"
#include "measurement/procedure/job.hpp"
#include "measurement/procedure/session_checks.hpp"
#include "measurement/procedure/session_report.hpp"

#include <QJsonDocument>
#include <iostream>

namespace ambilab::cli {
namespace {

using lab::toJson;

void tell(const char* event, QJsonObject fields) {
    fields.insert("event", event);
    fmt::print("{}\n", QJsonDocument(fields).toJson(QJsonDocument::Compact).toStdString());
    if (std::fflush(stdout) != 0)
        throw std::runtime_error("The standard output is closed. The takes so far are stored.");
}

class Dialogue {
public:
    Dialogue(lab::Runner& driven, lab::AudioDevice& opened) : runner(driven), device(opened) {
        runner.passForms();
        runner.check(progress);
        steps = lab::stepsOf(runner.session());
        at = lab::resumeAt(steps, runner.session());
    }

    void runUnattended() {
        for (; steps[at].isMeasured(); goOn()) {
            // Nobody is there to mend a failed take, so it is left to the verdict.
            if (stateOf(steps[at], runner.session(), {}) != lab::StepState::open)
                continue;
            prompt();
            measure();
        }
    }

    void runAttended() {
        if (!steps[at].isMeasured()) {
            at = 0;
            goOn();
        }
        for (std::string line; steps[at].isMeasured();) {
            prompt();
            if (!std::getline(std::cin, line) || lab::lowerCase(lab::trimmed(line)) == "quit")
                return;
            try {
                obey(lab::trimmed(line));
            } catch (const InputError& error) {
                tell("error", {{"message", error.what()}});
            }
        }
    }

private:
    /// Those of the step's takes, and the errors about the whole session.
    [[nodiscard]] lab::Findings findingsHere() const {
        lab::Findings found = runner.state().findings;
        std::erase_if(found, [&](const lab::Finding& finding) {
            if (finding.takeNumber == 0)
                return !finding.blocks();
            const std::string& id = runner.session().takes[finding.takeNumber - 1].step;
            return id != steps[at].id && std::ranges::count(steps[at].parts, id, &lab::Step::id) == 0;
        });
        return found;
    }

    [[nodiscard]] bool hasFailed() const {
        return stateOf(steps[at], runner.session(), runner.state().findings) == lab::StepState::failed;
    }

    void prompt() const {
        const lab::Step& step = steps[at];
        tell("prompt", {{"step", toJson(step.id)},
                        {"title", toJson(step.title)},
                        {"instruction", toJson(step.instruction)},
                        {"caution", toJson(step.caution)},
                        {"optional", step.optional},
                        {"failed", hasFailed()},
                        {"findings", toJson(findingsHere())}});
    }

    void measure() {
        const auto tellOfTake = [](const lab::Take& take, const lab::Findings& findings) {
            tell("take", {{"step", toJson(take.step)},
                          {"number", toJson(take.number)},
                          {"good", std::ranges::none_of(findings, &lab::Finding::blocks)},
                          {"findings", toJson(findings)}});
        };
        // A take's line waits for the comparison with the other takes, unless the run goes on without it.
        std::optional<std::pair<lab::Take, lab::Findings>> untold;
        runner.measure(
            device, steps[at], progress,
            {.beforeTake =
                 [&](const lab::Step&, bool) {
                     if (const auto last = std::exchange(untold, std::nullopt))
                         tellOfTake(last->first, last->second);
                     return true;
                 },
             .afterTake = [&](const lab::Take& take, const lab::Findings& own) { untold = {take, own}; }});
        runner.check(progress);
        if (untold)
            tellOfTake(untold->first, lab::findingsFor(untold->first, runner.state().findings));
    }

    void change(lab::Session changed) {
        runner.folder().save(std::move(changed));
        runner.check(progress);
    }

    void accept(const std::string& reason) {
        if (reason.empty())
            throw InputError("Give the reason after \"accept\". The document will show it.");
        lab::Session session = runner.session();
        const lab::Findings found = findingsHere();
        if (std::ranges::none_of(found,
                                 [](const lab::Finding& each) { return each.blocks() && !each.hopeless; }))
            throw InputError("This step has no error that could be accepted.");
        for (const lab::Finding& finding : found)
            if (finding.blocks())
                session = lab::withAccepted(std::move(session), finding, reason);
        change(std::move(session));
    }

    void obey(const std::string& line) {
        const std::string word = lab::lowerCase(line.substr(0, line.find(' ')));
        const std::string rest = lab::trimmed(line.substr(std::min(line.find(' '), line.size())));
        if (!rest.empty() && word != "accept" && word != "goto")
            throw unknown(line);
        if (word == "accept") {
            accept(rest);
        } else if (word == "goto") {
            const auto step = std::ranges::find(steps, rest, &lab::Step::id);
            if (step == steps.end() || !step->isMeasured())
                throw InputError("There is no step \"{}\" to measure.", rest);
            at = static_cast<std::size_t>(step - steps.begin());
            return;
        } else if (word == "measure" || word.empty()) {
            measure();
        } else if (word == "store" && runner.hasUnstoredTake()) {
            runner.storeTakeAgain();
            runner.check(progress);
        } else if (word == "repair") {
            lab::Session session = runner.session();
            if (lab::repairAll(session, runner.state().analyses).empty())
                throw InputError("No error offers a repair.");
            change(std::move(session));
        } else if (word == "skip") {
            change(lab::withStepSkipped(runner.session(), steps[at]));
        } else if (word == "next") {
            return goOn();
        } else {
            throw unknown(line);
        }
        if (!hasFailed() && stateOf(steps[at], runner.session(), {}) != lab::StepState::open)
            goOn();
    }

    static InputError unknown(const std::string& line) {
        return InputError("\"{:.80}\" is no command here. Use measure, skip, next, goto STEP, repair, accept "
                          "REASON or quit.",
                          line);
    }

    void goOn() {
        do {
            const std::string id = steps[at].id;
            steps = lab::stepsOf(runner.session());
            at = guide.next(id, steps, runner.session(), runner.state().findings);
        } while (steps[at].kind != lab::StepKind::results &&
                 (!steps[at].isMeasured() ||
                  (stateOf(steps[at], runner.session(), {}) != lab::StepState::open && !hasFailed())));
    }

    lab::Runner& runner;
    lab::AudioDevice& device;
    Progress progress;
    lab::StepGuide guide;
    std::vector<lab::Step> steps;
    std::size_t at = 0;
};

} // namespace

lab::Verdict converse(lab::Runner& runner, lab::AudioDevice& device, bool unattended) {
    const lab::Session& session = runner.session();
    const std::string job(session.job->spelling());
    tell("session", {{"folder", toJson(runner.folder().path().string())},
                     {"job", toJson(job)},
                     {"serial", toJson(session.serial)},
                     {"device", toJson(session.rig.device)},
                     {"simulated", device.isSimulated()},
                     {"takes", toJson(session.currentTakes().size())}});
    try {
        Dialogue dialogue(runner, device);
        if (unattended)
            dialogue.runUnattended();
        else
            dialogue.runAttended();
        Progress progress;
        const lab::Evaluation evaluation = lab::evaluateSession(runner.state(), {}, progress);
        tell("verdict", lab::detail::parseObject(lab::summaryAsJson(evaluation, job)));
        return evaluation.verdict();
    } catch (const InputError& error) {
        tell("error", {{"message", error.what()}});
        throw;
    }
}

} // namespace ambilab::cli
