#include "measurement/present/verdict_words.hpp"

#include <algorithm>

namespace ambilab::lab {
namespace {

std::string resultText(const Criterion& criterion) {
    if (!criterion.isRequirement)
        return titleOf(criterion.state);
    return criterion.state == CriterionState::pass   ? tr("met")
           : criterion.state == CriterionState::fail ? tr("NOT MET")
                                                     : tr("not judged");
}

} // namespace

std::string verdictWord(const Evaluation& evaluation) {
    if (evaluation.kind == Document::testReport && evaluation.validity() == Verdict::fail)
        return tr("NOT VALID");
    if (evaluation.kind == Document::testReport && evaluation.verdict() == Verdict::pass &&
        !evaluation.hasRequirements())
        return tr("VALID");
    return titleOf(evaluation.verdict());
}

std::string verdictLine(const Evaluation& evaluation) {
    const auto accepted = std::ranges::count_if(evaluation.findings, &Finding::accepted);
    return verdictWord(evaluation) +
           (accepted > 0 ? tr(", with errors that the operator accepted: {}", accepted) : "") +
           (evaluation.simulated ? tr(" (SIMULATED: not a real measurement)") : "");
}

std::string explanationOf(const Evaluation& evaluation) {
    const Verdict verdict = evaluation.verdict();
    if (evaluation.kind == Document::certificate)
        return verdict == Verdict::fail ? tr("The microphone does not meet all of its criteria.")
               : verdict == Verdict::incomplete
                   ? tr("Some criteria cannot be judged, because takes are missing or do not cover them.")
                   : tr("The microphone meets all {} criteria, which are listed with their limits.",
                        evaluation.criteria.size());
    if (evaluation.validity() == Verdict::fail)
        return tr("The measurement fails a check, so its results cannot be relied on, and the sample or room "
                  "is not judged.");
    if (verdict == Verdict::incomplete)
        return tr("The measurement is not complete, so the sample or room is not judged.");
    if (!evaluation.hasRequirements())
        return tr(
            "The measurement meets its checks. No requirement was set, so the sample or room is not judged.");
    return verdict == Verdict::pass
               ? tr("The measurement is valid, and the sample or room meets the requirement.")
               : tr("The measurement is valid, and the sample or room does not meet the requirement.");
}

std::string oneLine(const Criterion& criterion) {
    return tr("{}: {} (limit: {})", criterion.title, criterion.measured, criterion.required);
}

std::vector<std::string> reasonsOfVerdict(const Evaluation& evaluation) {
    std::vector<std::string> reasons;
    for (const Finding& finding : evaluation.findings)
        if (finding.blocks() && std::ranges::count(reasons, titleOf(finding.code)) == 0)
            reasons.push_back(titleOf(finding.code));
    for (const Criterion& criterion : evaluation.criteria)
        if (criterion.state != CriterionState::pass &&
            (!criterion.isRequirement || evaluation.validity() == Verdict::pass))
            reasons.push_back(oneLine(criterion));
    return reasons;
}

Table criteriaTable(const Evaluation& evaluation, CriteriaShown shown) {
    using enum CriteriaShown;
    Table table{"",
                {shown == requirements                                      ? tr("Requirement")
                 : shown == all || evaluation.kind == Document::certificate ? tr("Criterion")
                                                                            : tr("Check of the measurement"),
                 tr("Measured"), shown == requirements ? tr("Required") : tr("Limit"), tr("Result")}};
    for (const Criterion& each : evaluation.criteria)
        if (shown == all || (each.isRequirement == (shown == requirements) &&
                             (shown != unmetChecks || each.state != CriterionState::pass)))
            table.rows.push_back({each.title, each.measured, each.required, resultText(each)});
    return table;
}

} // namespace ambilab::lab
