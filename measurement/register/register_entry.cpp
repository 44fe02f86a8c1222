#include "measurement/register/register_entry.hpp"

#include "measurement/calibration/job.hpp"
#include "measurement/calibration/settings.hpp"
#include "measurement/catalogue/codes.hpp"
#include "measurement/catalogue/sessions.hpp"
#include "measurement/core/text.hpp"
#include "measurement/files/json.hpp"
#include "measurement/files/text_file.hpp"
#include "measurement/issuing/issued_folder.hpp"
#include "measurement/issuing/numbers.hpp"
#include "measurement/present/verdict_words.hpp"
#include "measurement/procedure/job.hpp"
#include "measurement/procedure/session_checks.hpp"
#include "measurement/procedure/session_report.hpp"
#include "measurement/procedure/step.hpp"
#include "measurement/session/history.hpp"

#include <algorithm>
#include <cctype>
#include <cmath>
#include <fmt/ranges.h>
#include <map>

namespace ambilab::lab {
namespace {

template <class T>
T figureIn(const std::vector<Figure>& figures, std::string_view key, const T& otherwise = {}) {
    const auto figure = std::ranges::find(figures, key, &Figure::key);
    const T* value = figure == figures.end() ? nullptr : std::get_if<T>(&figure->value);
    return value != nullptr ? *value : otherwise;
}

template <class T>
std::optional<T> numberIn(const std::vector<Figure>& figures, std::string_view key) {
    const auto value = figureIn<double>(figures, key, NAN);
    return std::isfinite(value) ? std::optional(T{value}) : std::nullopt;
}

void noteFigures(const std::vector<Figure>& figures, RegisterEntry& entry) {
    entry.recipe = figureIn<std::string>(figures, "recipe");
    entry.batch = figureIn<std::string>(figures, "batch");
    entry.gainCheck = figureIn<std::string>(figures, "gain_check");
    entry.directionError = numberIn<Degrees>(figures, "direction_error_deg");
    entry.sensitivity = numberIn<double>(figures, "sensitivity_mv_pa");
    entry.selfNoise = numberIn<Decibels>(figures, "self_noise_w_dba");
    entry.frequencies = figureIn<std::vector<double>>(figures, "response_hz");
    entry.capsules.clear();
    for (const std::vector<Figure>& capsule :
         figureIn<std::vector<std::vector<Figure>>>(figures, "capsules")) {
        auto response = figureIn<std::vector<double>>(capsule, "response_db");
        if (!std::ranges::all_of(response, [](double level) { return std::isfinite(level); }))
            response.clear();
        entry.capsules.push_back({figureIn<std::string>(capsule, "name"),
                                  numberIn<Decibels>(capsule, "sensitivity_db"),
                                  numberIn<double>(capsule, "sensitivity_mv_pa"), std::move(response)});
    }
}

void noteFacts(const Session& session, RegisterEntry& entry) {
    const std::vector<const Take*> takes = session.currentTakes();
    const Details& details = session.details;
    entry.job = session.job->spelling();
    entry.serial = session.serial;
    // Takes that were carried over from another unit are older than the session.
    entry.time = session.imported && !details.measured.empty() ? details.measured
                 : takes.empty()                               ? session.created
                                 : std::max(session.created, takes.back()->time);
    entry.customer = details.customer;
    entry.site = details.site;
    entry.jobNumber = details.jobNumber;
    entry.item = details.item;
    entry.operatorName = session.operatorName;
    entry.microphone = session.microphone.name;
    entry.simulated = session.isSimulated();
    const std::vector<Step> steps = stepsOf(session);
    if (const auto missing = firstMissingStep(steps, session))
        entry.nextStep = steps[*missing].title;
    if (!session.issues.empty()) {
        const IssueRecord& last = session.issues.back();
        entry.issue = last.number;
        entry.revision = last.revision;
        entry.issuedVerdict = last.verdict;
        entry.issuedSerial = last.serial;
        entry.issuedOn = last.time.substr(0, 10);
        entry.issuedChecksum = last.checksum;
        entry.changedSinceIssue = fmt::format("{}", fmt::join(changesSinceIssue(session), "; "));
        if (const IssueRecord& first = *std::ranges::find(session.issues, last.number, &IssueRecord::number);
            first.revision == 1)
            entry.replaces = first.replaces;
    }
}

/// Whether a user's words name this number, and not just a longer one that holds it.
bool mentionsNumber(const std::string& words, const std::string& number) {
    const std::string text = " " + lowerCase(words) + " ";
    const std::string wanted = lowerCase(number);
    const auto goesOn = [](char sign) {
        return std::isalnum(static_cast<unsigned char>(sign)) != 0 || sign == '-';
    };
    for (std::size_t at = text.find(wanted); at != std::string::npos; at = text.find(wanted, at + 1))
        if (!goesOn(text[at - 1]) && !goesOn(text[at + wanted.size()]))
            return true;
    return false;
}

/// So that a session with a fault is still found by its serial number.
void salvageFacts(const Path& file, RegisterEntry& entry) {
    try {
        const QJsonObject object = detail::parseObject(readText(file));
        entry.job = object["job"].toString().toStdString();
        entry.serial = object["serial"].toString().toStdString();
        entry.time = object["created"].toString().toStdString();
        entry.customer = object["details"].toObject().value("customer").toString().toStdString();
    } catch (const InputError&) {
        // The entry's fault says so already.
    }
}

} // namespace

bool RegisterEntry::isCalibration() const {
    return job == calibrationJob().spelling();
}

bool RegisterEntry::hasMovedGain() const {
    return gainCheck == spellingOf(GainCheck::moved);
}

bool RegisterEntry::awaitsGainCheck() const {
    return gainCheck == spellingOf(GainCheck::pending);
}

std::string RegisterEntry::verdictText() const {
    if (!verdict)
        return {};
    return (wording.empty() ? titleOf(*verdict) : wording) + (hasMovedGain() ? tr(", gain changed") : "");
}

std::vector<std::string> RegisterEntry::remarksOnIssue() const {
    std::vector<std::string> remarks;
    if (!duplicates.empty())
        remarks.push_back(tr("The number {} also stands in {}.", issue, duplicates));
    if (!replacedBy.empty())
        remarks.push_back(tr("Its document is replaced by {}.", replacedBy));
    if (!changedSinceIssue.empty())
        remarks.push_back(tr("Changed since it was issued: {}.", changedSinceIssue));
    return remarks;
}

RegisterEntries withDocumentsCompared(RegisterEntries entries) {
    // A message that names more folders helps nobody, and many copies would take quadratic time.
    constexpr std::size_t mostNamed = 10;
    std::map<std::string, RegisterEntries> byNumber;
    RegisterEntries replacing;
    for (const auto& entry : entries) {
        if (!entry->issue.empty())
            byNumber[keyOfNumber(entry->issue)].push_back(entry);
        if (!entry->replaces.empty())
            replacing.push_back(entry);
    }
    for (auto& [number, holders] : byNumber)
        std::ranges::stable_sort(holders, std::greater{}, &RegisterEntry::revision);
    for (auto& entry : entries) {
        if (entry->issue.empty())
            continue;
        const RegisterEntries& holders = byNumber[keyOfNumber(entry->issue)];
        std::vector<std::string> others;
        for (const auto& other : std::span(holders).first(std::min(holders.size(), mostNamed)))
            if (other != entry)
                others.push_back(other->issuedChecksum == entry->issuedChecksum
                                     ? tr("{} (a copy)", other->folder)
                                     : other->folder);
        std::string replacedBy = holders.front()->revision > entry->revision
                                     ? tr("{}, revision {}", entry->issue, holders.front()->revision)
                                     : "";
        for (const auto& other : replacing)
            if (other->issue != entry->issue && mentionsNumber(other->replaces, entry->issue))
                replacedBy = other->issue;
        const std::string duplicates = fmt::format("{}", fmt::join(others, "; "));
        if (duplicates == entry->duplicates && replacedBy == entry->replacedBy)
            continue;
        const auto changed = std::make_shared<RegisterEntry>(*entry);
        changed->duplicates = duplicates;
        changed->replacedBy = replacedBy;
        entry = changed;
    }
    return entries;
}

RegisterEntry describeEntry(const Path& labFolder, const std::string& folder) {
    RegisterEntry entry{.folder = folder};
    try {
        noteFacts(withIssuesRecorded(readSession(labFolder / folder), labFolder / folder), entry);
    } catch (const std::exception& error) {
        entry.fault = error.what();
        salvageFacts(labFolder / folder / sessionFileName, entry);
    }
    return entry;
}

RegisterEntry judgeEntry(const Path& labFolder, RegisterEntry entry, Progress& progress) {
    try {
        const Path folder = labFolder / entry.folder;
        const Session session = withIssuesRecorded(readSession(folder), folder);
        std::optional<Evaluation> evaluation = issuedEvaluation(session, folder);
        if (!evaluation)
            evaluation = evaluateSession(loadAndCheck(folder, progress), {}, progress);
        // A file knows a code's spelling, but not its title.
        for (Finding& finding : evaluation->findings)
            finding.code = codeFromSpelling(spellingOf(finding.code));
        noteFacts(session, entry);
        noteFigures(evaluation->figures, entry);
        entry.failed = fmt::format("{}", fmt::join(reasonsOfVerdict(*evaluation), "; "));
        entry.verdict = evaluation->verdict();
        if (!entry.isCalibration()) {
            entry.wording = verdictWord(*evaluation);
            entry.item = evaluation->item;
        }
    } catch (const Cancelled&) {
        throw;
    } catch (const std::exception& error) {
        entry.fault = error.what();
    }
    return entry;
}

} // namespace ambilab::lab
