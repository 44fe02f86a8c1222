#include "issue_commands.hpp"

#include "limit_options.hpp"
#include "measurement/catalogue/sessions.hpp"
#include "measurement/core/output_run.hpp"
#include "measurement/core/programs.hpp"
#include "measurement/core/text.hpp"
#include "measurement/filters/tools.hpp"
#include "measurement/issuing/issue.hpp"
#include "measurement/issuing/numbers.hpp"
#include "measurement/procedure/job.hpp"
#include "measurement/procedure/session_report.hpp"
#include "measurement/session/details_json.hpp"
#include "measurement/session/session_json.hpp"

#include <cstdio>

namespace ambilab::cli {
namespace {

void addIssue(const Command& command) {
    struct Arguments {
        lab::Path session;
        lab::IssueRequest request;
        std::vector<lab::Tool> tools;
        std::vector<Hertz> rates;
        std::optional<lab::BFormat> format;
        bool compareMethods = false;
        LimitOptions limits;
    };
    auto& a = command.arguments<Arguments>();
    command.option("session", a.session, "The session's folder").required();
    command.option("-o,--output", a.request.destination,
                   "A new folder for the customer's copy [only the session's]");
    command.option("--number", a.request.number, "For a first issue [the lab's next]");
    command.option("--replaces", a.request.replaces,
                   "For a first issue: another session's document that it replaces");
    command.option("--reason", a.request.reason,
                   "Why it replaces the last revision or that document, or loosens a recipe's limits");
    command.flag("--new-number", a.request.newNumber,
                 "The session now stands for another item: give it a number of its own");
    command.option("--for", a.tools, "Export the filters for these tools, as: sparta,ffmpeg [the session's]")
        .commaSeparated();
    command.option("--rates", a.rates, "Also at these sample rates, as: 44100,96000 [the session's]")
        .commaSeparated();
    command.option("--format", a.format, "The convention of the exports [the session's, or ambix]");
    command.flag("--compare-methods", a.compareMethods,
                 "Also show what the other methods of absorption give");
    a.limits.addTo(command);
    command.run([&a] {
        const lab::Path folder = lab::sessionFolderOf(a.session);
        lab::Session session = lab::withIssuesRecorded(lab::readSession(a.session), folder);
        lab::Delivery& delivery = session.delivery;
        if (!lab::jobOf(session).deliveryOffer().filters &&
            (!a.tools.empty() || !a.rates.empty() || a.format))
            throw InputError(
                "A session of {} issues no filters, so --for, --rates and --format do not apply.",
                session.job->spelling());
        if (!a.tools.empty())
            delivery.tools.clear();
        for (const lab::Tool tool : a.tools)
            delivery.tools.push_back(lab::spellingOf(tool));
        if (!a.rates.empty())
            delivery.rates = a.rates;
        delivery.format = a.format.value_or(delivery.format);
        delivery.compareMethods = delivery.compareMethods || a.compareMethods;
        const lab::LimitValues limits = session.limits;
        a.limits.applyTo(session);
        if (lab::giveReasonForLimits(session, limits, a.request.reason) && !a.request.isRevisionOf(session) &&
            a.request.replaces.empty())
            a.request.reason.clear();
        lab::requireIssuable(session, a.request);
        // Only the window's program can draw the document. It stores these changes if it issues it.
        const std::string outcome = lab::runOffScreen(
            "ambilab",
            {"--issue=" + lab::escaped(a.request.destination.string()),
             "--number=" + lab::escaped(a.request.number),
             "--new-number=" + std::to_string(a.request.newNumber ? 1 : 0),
             "--replaces=" + lab::escaped(a.request.replaces), "--reason=" + lab::escaped(a.request.reason),
             "--delivery=" + lab::escaped(lab::printJson(delivery)),
             "--limits=" + lab::escaped(lab::printJson(session.limits)),
             "--limits-reason=" + lab::escaped(session.limitsReason), lab::escaped(folder.string())});
        // It is issued, and the status must say so even if nobody can be told.
        std::fputs(outcome.c_str(), stdout);
        std::fflush(stdout);
        std::clearerr(stdout);
        return exitDone;
    });
}

std::optional<lab::Session> sessionAt(const lab::Path& given) {
    const lab::Path folder = lab::sessionFolderOf(given);
    if (!lab::isSessionFolder(folder))
        return std::nullopt;
    return lab::withIssuesRecorded(lab::readSession(folder), folder);
}

/// What a copy is compared with: the issues of the sessions that were named, and the lab's own record of it.
/// That must agree in number and time, since another lab may use the same number.
std::vector<lab::IssueRecord> originalsFor(const lab::Path& copy, std::vector<lab::IssueRecord> named) {
    try {
        const lab::IssueRecord own = lab::readManifest(copy).record;
        const lab::IssueNumbers numbers(lab::readLabProfile(), copy);
        for (const lab::KnownIssue& known : numbers.issues())
            if (known.record.name() == own.name() && known.record.time == own.time)
                named.push_back(known.record);
    } catch (const InputError&) {
        // Verifying the copy says what is wrong with it.
    }
    return named;
}

void addVerify(const Command& command) {
    auto& folders = command.arguments<std::vector<lab::Path>>();
    command.option("folders", folders, "Issued folders, or sessions for all that they have issued")
        .required();
    command.run([&folders] {
        bool intact = true;
        std::vector<lab::IssueRecord> named;
        for (const lab::Path& given : folders)
            if (const std::optional<lab::Session> session = sessionAt(given))
                named.insert(named.end(), session->issues.begin(), session->issues.end());
        for (const lab::Path& given : folders) {
            const std::optional<lab::Session> session = sessionAt(given);
            const std::vector<lab::VerifiedIssue> issues =
                session ? lab::verifyIssuesOf(*session, lab::sessionFolderOf(given))
                        : std::vector{lab::verifyIssue(given, originalsFor(given, named))};
            if (issues.empty())
                throw InputError("{}: This session has not been issued.", given.string());
            for (const lab::VerifiedIssue& issue : issues) {
                fmt::print("{}: {}{}\n", lab::onOneLine(issue.folder.string()),
                           issue.faults.empty() ? "intact" : "NOT AS ISSUED",
                           issue.name.empty() ? "" : " (" + lab::onOneLine(issue.name) + ")");
                for (const std::string& fault : issue.faults)
                    fmt::print("  {}\n", lab::onOneLine(fault));
                if (!issue.comparedWithOriginal && !named.empty())
                    fmt::print(
                        "  None of the sessions has issued this, so only its own checksums were used.\n");
                intact = intact && issue.faults.empty();
            }
        }
        return intact ? exitDone : exitFailed;
    });
}

} // namespace

void addIssueCommands(const Command& program) {
    addIssue(program.add("issue", "Write a session's numbered document and its results into one folder"));
    addVerify(program.add("verify", "Check an issued folder against its checksums"));
}

} // namespace ambilab::cli
