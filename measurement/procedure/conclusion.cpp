#include "measurement/procedure/conclusion.hpp"

#include "measurement/core/text.hpp"
#include "measurement/present/verdict_words.hpp"
#include "measurement/procedure/job.hpp"
#include "measurement/procedure/session_checks.hpp"
#include "measurement/procedure/step.hpp"

#include <algorithm>

namespace ambilab::lab {
namespace {

/// More would push the certificate off its page.
constexpr std::size_t mostNamedTakes = 6;

/// The titles of the takes that the procedure requires and the session lacks.
std::vector<std::string> missingTakes(const Session& session) {
    std::vector<std::string> titles;
    for (const Step& step : session.imported ? std::vector<Step>{} : stepsOf(session))
        for (const Step& part : step.parts.empty() ? std::vector{step} : step.parts)
            if (part.kind == StepKind::take && !step.optional && !part.placement.isElectrical() &&
                session.takeFor(part.id) == nullptr)
                titles.push_back(part.title);
    return titles;
}

std::string itemOf(const Details& details, const std::string& measured) {
    if (!details.item.empty() && !measured.empty())
        return details.item + ": " + measured;
    for (const std::string& name : {details.item, measured, details.site})
        if (!name.empty())
            return name;
    return tr("Test object: not given");
}

} // namespace

Evaluation concluded(const Session& session, Evaluation evaluation) {
    evaluation.simulated = session.isSimulated();
    evaluation.item = itemOf(session.details, evaluation.item);
    const auto errors = std::ranges::count_if(evaluation.findings, &Finding::blocks);
    for (const Criterion& each : evaluation.criteria)
        if (evaluation.kind == Document::testReport && errors == 0 && !each.isRequirement &&
            each.state == CriterionState::fail)
            evaluation.findings.push_back(
                warning(codes::checkFailed, "{}", trimmed(oneLine(each) + ". " + each.cause)));

    if (const std::vector<std::string> missing = missingTakes(session); !missing.empty())
        evaluation.criteria.push_back(
            {"missing_takes", tr("Takes that are missing"), real(missing.size()), 0, CriterionState::open,
             missing.size() > mostNamedTakes ? std::to_string(missing.size()) : listed(missing), "0"});
    evaluation.criteria.push_back(atMost("open_errors", tr("Unresolved errors in the takes"),
                                         static_cast<double>(errors), 0, {.decimals = 0}));
    if (evaluation.validity() != Verdict::pass)
        for (Criterion& each : evaluation.criteria)
            if (each.isRequirement)
                each.state = CriterionState::open;
    return evaluation;
}

} // namespace ambilab::lab
