#include "commands.hpp"
#include "issue_commands.hpp"
#include "limit_options.hpp"
#include "measurement/catalogue/sessions.hpp"
#include "measurement/core/finding_groups.hpp"
#include "measurement/core/programs.hpp"
#include "measurement/files/json_forms.hpp"
#include "measurement/present/summary.hpp"
#include "measurement/procedure/session_checks.hpp"
#include "measurement/procedure/session_report.hpp"

#include <algorithm>
#include <cstdio>

namespace ambilab::cli {

namespace {

void addCheck(const Command& command) {
    struct Arguments {
        lab::Path session;
        bool json = false;
        bool grouped = false;
    };
    auto& a = command.arguments<Arguments>();
    command.option("session", a.session, "The session's folder").required();
    command.flag("--json", a.json, "Print the findings as JSON");
    command.flag("--grouped", a.grouped, "Let takes with the same finding share a line");
    command.run([&a] {
        Progress progress;
        const lab::Findings findings = lab::loadAndCheck(a.session, progress).findings;
        if (a.json)
            fmt::print("{}", lab::findingsAsJson(findings));
        else if (findings.empty())
            fmt::print("No findings.\n");
        else if (!a.grouped)
            for (const lab::Finding& finding : findings)
                fmt::print("{}\n", lab::oneLine(finding));
        else
            for (const std::string& line : lab::groupedLines(findings))
                fmt::print("{}\n", line);
        return std::ranges::count(findings, lab::Severity::error, &lab::Finding::severity) > 0 ? exitFailed
                                                                                               : exitDone;
    });
}

void addSummary(const Command& command) {
    struct Arguments {
        lab::Path session;
        LimitOptions limits;
    };
    auto& a = command.arguments<Arguments>();
    command.option("session", a.session, "The session's folder").required();
    a.limits.addTo(command);
    command.run([&a] {
        Progress progress;
        lab::ReportSettings settings;
        a.limits.applyTo(settings.limits);
        const lab::CheckedSession checked = lab::loadAndCheck(a.session, progress);
        fmt::print("{}", lab::summaryAsJson(lab::evaluateSession(checked, settings, progress),
                                            checked.session.job->spelling()));
        return exitDone;
    });
}

void addReport(const Command& command) {
    struct Arguments {
        lab::Path session;
        lab::Path output;
        lab::ReportSettings settings;
        LimitOptions limits;
    };
    auto& a = command.arguments<Arguments>();
    command.option("session", a.session, "The session's folder").required();
    command.option("-o,--output", a.output, "The report to write: .pdf or .html").required();
    command.option("--lab-name", a.settings.labName, "For the certificate [the session's]");
    command.option("--logo", a.settings.logo, "A PNG or JPEG file for the certificate [the session's]");
    command.flag("--compare-methods", a.settings.compareMethods,
                 "Also show what the other methods of absorption give");
    a.limits.addTo(command);
    command.run([&a] {
        a.limits.applyTo(a.settings.limits);
        fmt::print("{}",
                   lab::runOffScreen("ambilab", {"--report=" + lab::escaped(a.output.string()),
                                                 "--report-settings=" + lab::printReportSettings(a.settings),
                                                 "--logo=" + lab::escaped(a.settings.logo),
                                                 lab::escaped(lab::sessionFolderOf(a.session).string())}));
        return exitDone;
    });
}

} // namespace

void addSessionCommands(const Command& program) {
    addCheck(program.add("check", "Look for faults in a session's takes"));
    addSummary(program.add("summary", "Print a session's verdict, findings and headline figures as JSON"));
    addReport(program.add("report", "Write a session's report, without issuing it"));
    addIssueCommands(program);
    addDetailCommands(program);
}

} // namespace ambilab::cli
