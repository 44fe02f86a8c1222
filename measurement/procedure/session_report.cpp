#include "measurement/procedure/session_report.hpp"

#include "measurement/core/text.hpp"
#include "measurement/present/report_scales.hpp"
#include "measurement/procedure/conclusion.hpp"
#include "measurement/procedure/equipment.hpp"
#include "measurement/procedure/job.hpp"
#include "measurement/procedure/report_frame.hpp"
#include "measurement/procedure/session_checks.hpp"
#include "measurement/session/history.hpp"

#include <algorithm>
#include <fmt/ranges.h>

namespace ambilab::lab {

ReportSettings reportSettingsOf(const Session& session, const ReportSettings& given) {
    ReportSettings settings = given;
    if (settings.labName.empty())
        settings.labName = session.details.lab.name;
    settings.limits.insert(session.limits.begin(), session.limits.end());
    settings.compareMethods = settings.compareMethods || session.delivery.compareMethods;
    return settings;
}

std::vector<std::string> loosenedLimits(const Session& session, const LimitValues& limits) {
    const std::optional<LimitValues> agreed = jobOf(session).agreedLimits(session);
    std::vector<std::string> sentences;
    for (const Limit& limit : agreed ? jobOf(session).limits().each : std::vector<Limit>{}) {
        const double before = ReportSettings{.limits = *agreed}.valueOf(limit).value();
        if (const double now = ReportSettings{.limits = limits}.valueOf(limit).value(); now > before)
            sentences.push_back(tr("The recipe's limit \"{0}\" is loosened from {1:g}{3} to {2:g}{3}.",
                                   translated(limit.title), before, now,
                                   limit.unit == "dB" ? " dB" : limit.unit));
    }
    return sentences;
}

void requireReasonForLimits(const Session& session) {
    if (const std::vector<std::string> loosened = loosenedLimits(session, session.limits);
        !loosened.empty() && trimmed(session.limitsReason).empty())
        throw InputError("{} Give a reason, which the certificate will show.",
                         fmt::format("{}", fmt::join(loosened, " ")));
}

bool giveReasonForLimits(Session& session, const LimitValues& before, const std::string& reason) {
    const bool isChanged = session.limits != before;
    if (!isChanged && (reason.empty() || !session.limitsReason.empty()))
        return false;
    session.limitsReason = loosenedLimits(session, session.limits).empty() ? "" : trimmed(reason);
    requireReasonForLimits(session);
    return !session.limitsReason.empty();
}

CheckedSession checkedForCustomer(const Path& folder, Session session, Progress& progress) {
    Analyses analyses = analyseSession(folder, session, progress);
    const Job& job = jobOf(session);
    job.hideFileNames(session);
    for (Take& take : session.takes)
        if (session.imported)
            take.name = job.titleOfImported(session, take);
    Findings findings = checkSession(session, analyses);
    return {folder, std::move(session), std::move(analyses), std::move(findings)};
}

Evaluation evaluateSession(const CheckedSession& checked, const ReportSettings& given, Progress& progress) {
    const Session& session = checked.session;
    try {
        return aboutFile(checked.folder, [&] {
            return jobOf(session).evaluate(checked, reportSettingsOf(session, given), progress);
        });
    } catch (const InputError& error) {
        if (!firstMissingStep(stepsOf(session), session) && !session.currentTakes().empty())
            throw;
        Evaluation early{.criteria = {{.key = "result",
                                       .title = tr("A result"),
                                       .measured = tr("none yet"),
                                       .required = tr("one")}},
                         .findings = checked.findings};
        early.findings.push_back(warning(codes::noResult, "{}", error.what()));
        return concluded(session, std::move(early));
    }
}

Report makeReport(const CheckedSession& checked, const ReportSettings& settings, Progress& progress,
                  std::vector<EarlierDocument> earlier) {
    const Session& session = checked.session;
    Report report{.settings = reportSettingsOf(session, settings), .earlier = std::move(earlier)};
    if (settings.logo.empty())
        report.settings.logo = session.details.lab.seenFrom(checked.folder).logo;
    if (const std::vector<std::string> loosened = loosenedLimits(session, report.settings.limits);
        !loosened.empty())
        report.alerts.push_back(
            tr("{} Reason: {}", fmt::format("{}", fmt::join(loosened, " ")),
               orNotGiven(report.settings.limits == session.limits ? session.limitsReason : "")));
    aboutFile(checked.folder, [&] { jobOf(session).report(checked, report, progress); });
    frameReport(checked, report);
    const auto prepare = [&](Chart& chart) {
        chart.simulated = report.evaluation.simulated;
        keepCurvesInScale(chart);
    };
    prepare(report.headline);
    std::ranges::for_each(report.patterns, prepare);
    for (std::vector<ReportSection>* part : {&report.advice, &report.sections})
        for (ReportSection& section : *part)
            std::ranges::for_each(section.charts, prepare);
    return report;
}

void markAsIssued(const IssueRecord& issue, Report& report) {
    report.identity = tr("No. {}, issued on {:.10}", issue.name(), issue.time);
    if (!issue.replaces.empty())
        report.replacement = tr("This replaces {}. Reason: {}", issue.replaces, issue.reason);
}

void addSessionFacts(const Session& session, Report& report) {
    const Details& details = session.details;
    const auto [first, last] = daysMeasured(session);
    const bool isDated = !session.imported || !details.measured.empty();
    const auto optional = [](const auto& quantity, std::string_view unit) {
        return orNotGiven(quantity ? fmt::format("{:g} {}", quantity->value, unit) : "");
    };
    report.facts.insert(
        report.facts.end(),
        {{tr("Customer"), orNotGiven(fmt::format("{}", fmt::join(split(details.customer, "\n"), ", ")))},
         {tr("Job number"), orNotGiven(details.jobNumber)},
         {tr("Site"), orNotGiven(details.site)},
         {tr("Received on"), orNotGiven(details.received)},
         {tr("Measured on"), !isDated        ? tr("not given; imported on {}", last)
                             : first == last ? first
                                             : tr("{} to {}", first, last)},
         {tr("Temperature"), session.givenTemperature ? fmt::format("{:.1f} °C", session.temperature().value)
                                                      : tr("{:g} °C, assumed", session.temperature().value)},
         {tr("Humidity"), optional(details.humidity, "%")},
         {tr("Air pressure"), optional(details.pressure, "kPa")}});
}

} // namespace ambilab::lab
