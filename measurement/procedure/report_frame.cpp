#include "measurement/procedure/report_frame.hpp"

#include "measurement/core/finding_groups.hpp"
#include "measurement/core/text.hpp"
#include "measurement/core/version.hpp"
#include "measurement/files/text_file.hpp"
#include "measurement/procedure/equipment.hpp"
#include "measurement/session/history.hpp"

#include <algorithm>
#include <fmt/ranges.h>
#include <functional>
#include <set>

namespace ambilab::lab {
namespace {

std::string decisionRuleOf(const Report& report) {
    std::string simple =
        tr("Decision rule: simple acceptance. The measured value, unrounded, is compared with the limit, "
           "with no guard band. Where a value differs from its limit by less than its uncertainty, the risk "
           "of a false acceptance or rejection is up to 50 %.");
    if (report.evaluation.kind == Document::certificate || report.evaluation.hasRequirements())
        return simple;
    return tr("Decision rule: the measurement is valid if it meets every check. No conformity of the sample "
              "or room is stated.");
}

/// One line for each cause. A certificate, whose first page is full, only names its lesser warnings.
std::vector<std::string> alertsOf(const Report& report) {
    std::vector<std::string> alerts;
    std::vector<std::string> lesser;
    Findings left = report.evaluation.findings;
    std::erase_if(left, [](const Finding& finding) {
        return finding.code == codes::simulated || finding.code == codes::checkFailed;
    });
    std::ranges::stable_sort(left, std::greater{}, &Finding::severity);
    while (!left.empty()) {
        const Finding first = left.front();
        const std::size_t alike = std::erase_if(left, [&](const Finding& other) {
            return other.code == first.code && other.severity == first.severity &&
                   other.accepted == first.accepted && other.reason == first.reason &&
                   (first.code != codes::overdue || other.message == first.message);
        });
        if (report.evaluation.kind == Document::certificate && first.severity == Severity::warning &&
            first.code != codes::overdue) {
            lesser.push_back(titleOf(first.code));
            continue;
        }
        alerts.push_back(
            fmt::format("{}: {}{}{}{}", first.accepted ? tr("Accepted error") : titleOf(first.severity),
                        first.take.empty() ? "" : first.take + ": ", withoutScriptTerms(first.message),
                        alike > 1 ? tr(" ({} more of this kind under Findings.)", alike - 1) : "",
                        first.accepted ? tr(" Reason: {}", orNotGiven(first.reason)) : ""));
    }
    if (!lesser.empty())
        alerts.push_back(
            tr("Warnings, in full under Findings: {}.", fmt::format("{}", fmt::join(lesser, "; "))));
    return alerts;
}

ReportSection findingsSection(const Findings& findings) {
    ReportSection section{tr("Findings")};
    Table table{"", {tr("Kind"), tr("Cause"), tr("Take"), tr("Finding")}};
    for (const Finding& finding : findings)
        table.rows.push_back({finding.accepted ? tr("Accepted error") : titleOf(finding.severity),
                              titleOf(finding.code), finding.take,
                              withoutScriptTerms(finding.message) +
                                  (finding.accepted ? tr(" Reason: {}", orNotGiven(finding.reason)) : "")});
    if (findings.empty())
        section.paragraphs.emplace_back(tr("There are none."));
    else
        section.tables.push_back(table);
    return section;
}

Table issuesTable(const Session& session) {
    Table table{"", {tr("Issue"), tr("Date"), tr("Serial number"), tr("Reason")}};
    for (const IssueRecord& issue : session.issues)
        table.rows.push_back({issue.name(), issue.time.substr(0, 10), issue.serial, issue.reason});
    return table;
}

} // namespace

void frameReport(const CheckedSession& checked, Report& report) {
    const Session& session = checked.session;
    const Details& details = session.details;
    report.identity = tr("Not issued; printed on {:.10}", timestamp());
    report.labAddress = details.lab.address;
    report.signatories = {{tr("Measured by"), session.operatorName},
                          {tr("Approved by"), details.lab.approver}};
    report.method = tr("Method: {}", orNotGiven(report.method));
    report.decisionRule = decisionRuleOf(report);
    const std::vector<std::string> alerts = alertsOf(report);
    report.alerts.insert(report.alerts.end(), alerts.begin(), alerts.end());

    if (report.advice.empty())
        report.sections.push_back(equipmentSection(session));
    if (report.leadsWithNotes)
        report.conclusions = trimmed(details.notes);
    if (const bool hasNotes = !details.notes.empty() && !report.leadsWithNotes;
        hasNotes || !details.photos.empty()) {
        ReportSection& notes = report.sections.emplace_back(ReportSection{details.photos.empty() ? tr("Notes")
                                                                          : hasNotes ? tr("Notes and photos")
                                                                                     : tr("Photos")});
        if (hasNotes)
            notes.paragraphs.push_back(details.notes);
        for (const Photo& photo : details.photos)
            notes.pictures.push_back({checked.folder / photo.file.path, photo.file.sha256, photo.caption});
    }
    report.sections.push_back(findingsSection(report.evaluation.findings));
    if (!session.issues.empty())
        report.sections.push_back({tr("Earlier issues"), {}, {issuesTable(session)}});
    report.sections.push_back({tr("Checksums"),
                               {tr("Made by ambilab {} on {}.", programVersion(), timestamp())},
                               {checksumTable(checked.folder, session)}});
}

std::string orNotGiven(const std::string& text) {
    return text.empty() ? tr("not given") : text;
}

ReportSection equipmentSection(const Session& session) {
    ReportSection section{tr("Equipment and traceability")};
    if (session.imported && (session.takes.empty() || session.takes.front().placement.kind.asStored))
        section.paragraphs.push_back(
            tr("Recorded elsewhere. The microphone's serial number: {}.", orNotGiven(session.serial)));
    else
        section.paragraphs.push_back(tr("{}, at {:g} Hz. Microphone: {}, {} capsules, serial number {}.",
                                        session.imported          ? tr("Recorded elsewhere")
                                        : session.rig.isVirtual() ? tr("Virtual lab")
                                                                  : tr("Interface: {}", session.rig.device),
                                        session.rate.value, session.microphone.name,
                                        session.microphone.size(), orNotGiven(session.serial)));
    Table table{"",
                {tr("Instrument"), tr("Type"), tr("Serial number"), tr("Its certificate"), tr("Due"),
                 tr("Uncertainty")}};
    bool traced = true;
    for (const InstrumentInUse& used : instrumentsInUse(session)) {
        const Instrument& instrument = used.instrument;
        table.rows.push_back(
            {used.role, orNotGiven(instrument.name), orNotGiven(instrument.serial),
             orNotGiven(instrument.certificate),
             used.isOverdue() ? tr("{}, OVERDUE", instrument.due) : orNotGiven(instrument.due),
             orNotGiven(instrument.uncertainty ? fmt::format("±{:g} dB", instrument.uncertainty->value)
                                               : "")});
        traced = traced && !instrument.certificate.empty() && !instrument.due.empty() && !used.isOverdue();
    }
    section.paragraphs.push_back(
        table.rows.empty()
            ? tr("No calibrated instrument took part. The results are ratios between signals of the "
                 "same chain, and no traceability of levels is stated.")
        : traced ? tr("Levels are based on the instruments below, and are traceable as far as their "
                      "certificates are.")
                 : tr("Levels are based on the instruments below. Not all of them have a valid certificate "
                      "on record, so no traceability is stated."));
    section.tables.push_back(std::move(table));
    return section;
}

Table checksumTable(const Path& folder, const Session& session) {
    Table table{tr("Source data of the results"), {tr("Signal"), "SHA-256"}};
    std::set<std::string> stimuli;
    for (const Take* take : session.takesInUse()) {
        for (const StoredFile& file : take->files)
            table.rows.push_back({tr("Take {}: {}", take->number, take->name), file.sha256});
        if (take->stimulus && stimuli.insert(take->stimulus->path).second)
            table.rows.push_back({tr("Stimulus {}", stimuli.size()), take->stimulus->sha256});
    }
    const Path filters = Path(session.filters) / "filters.wav";
    if (std::error_code ignored;
        !session.filters.empty() && std::filesystem::exists(folder / filters, ignored))
        table.rows.push_back({tr("The microphone's filters"), sha256Of(folder / filters)});
    return table;
}

Table historyTable(const Session& session) {
    Table table{"", {tr("Time"), tr("Operator"), tr("Change")}};
    for (const Event& event : session.history) {
        std::string time = event.time.substr(0, 16);
        std::ranges::replace(time, 'T', ' ');
        table.rows.push_back({time, event.by, eventText(event)});
    }
    return table;
}

} // namespace ambilab::lab
