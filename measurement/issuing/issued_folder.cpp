#include "measurement/issuing/issued_folder.hpp"

#include "measurement/core/version.hpp"
#include "measurement/files/sha256.hpp"
#include "measurement/files/text_file.hpp"
#include "measurement/issuing/checksums.hpp"
#include "measurement/present/summary.hpp"
#include "measurement/session/details_json.hpp"
#include "measurement/session/session_json.hpp"

#include <QCryptographicHash>
#include <algorithm>
#include <set>

namespace ambilab::lab {

static void describe(JsonFields& json, Manifest& manifest) {
    json.format("ambilab issue", 1);
    describe(json, manifest.record);
    json("program", manifest.program);
    json("job", manifest.job);
    json("operator", manifest.operatorName);
    describeTemperature(json, manifest.temperature);
    json("details", manifest.details);
    json("limits", manifest.limits);
    json("delivery", manifest.delivery);
    json.withDefault("limits_reason", manifest.limitsReason);
    json.withDefault("session_fingerprint", manifest.fingerprint);
}

Manifest readManifest(const Path& folder) {
    const Path file = folder / manifestName;
    return aboutFile(file, [&] { return parseJson<Manifest>(readText(file)); });
}

void writeManifest(const Path& folder, const Manifest& manifest) {
    writeText(folder / manifestName, printJson(manifest));
}

std::vector<Path> issuedFoldersOf(const Path& sessionFolder) {
    std::vector<Path> folders;
    std::error_code ignored;
    for (const auto& entry : std::filesystem::directory_iterator(sessionFolder / "issued", ignored))
        if (!entry.path().filename().string().starts_with('.') &&
            std::filesystem::exists(entry.path() / manifestName, ignored) &&
            std::filesystem::exists(entry.path() / checksumsName, ignored))
            folders.push_back(entry.path());
    std::ranges::sort(folders);
    return folders;
}

Session withIssuesRecorded(Session session, const Path& sessionFolder) {
    for (const Path& folder : issuedFoldersOf(sessionFolder)) {
        const std::string inside = folder.lexically_relative(sessionFolder).generic_string();
        if (std::ranges::count(session.issues, inside, &IssueRecord::folder) > 0)
            continue;
        IssueRecord record = readManifest(folder).record;
        // Anything else is a copy that somebody has put here.
        if (record.folder != inside ||
            (!session.issues.empty() && minutesBetween(session.issues.back().time, record.time) < 0))
            continue;
        record.checksum = sha256Of(folder / checksumsName);
        session.issues.push_back(std::move(record));
    }
    return session;
}

VerifiedIssue verifyIssue(const Path& folder, std::span<const IssueRecord> originals) {
    std::error_code ignored;
    if (!std::filesystem::exists(folder / checksumsName, ignored))
        throw InputError("{}: This is not an issued folder, or it has lost its {}.", folder.string(),
                         checksumsName);
    VerifiedIssue verified{folder, {}, differencesFromChecksums(folder)};
    try {
        const IssueRecord own = readManifest(folder).record;
        verified.name = own.name();
        // Whoever has altered the copy may have changed its number or its time.
        std::set<std::string> checksums;
        for (const IssueRecord& original : originals)
            if (!original.checksum.empty() && (original.time == own.time || original.name() == own.name()))
                checksums.insert(original.checksum);
        verified.comparedWithOriginal = !checksums.empty();
        if (verified.comparedWithOriginal && !checksums.contains(sha256Of(folder / checksumsName)))
            verified.faults.push_back(tr("{}: This checksum list differs from the one that was issued, so "
                                         "both the list and the files have been altered.",
                                         checksumsName));
    } catch (const InputError& error) {
        if (verified.faults.empty())
            verified.faults.emplace_back(error.what());
    }
    return verified;
}

std::vector<VerifiedIssue> verifyIssuesOf(const Session& session, const Path& sessionFolder) {
    std::vector<VerifiedIssue> all;
    for (const IssueRecord& record : session.issues) {
        const Path folder = sessionFolder / record.folder;
        VerifiedIssue& verified = all.emplace_back(VerifiedIssue{folder, record.name(), {}, true});
        try {
            verified.faults = verifyIssue(folder).faults;
            if (sha256Of(folder / checksumsName) != record.checksum)
                verified.faults.push_back(tr("{}: This has been altered.", checksumsName));
        } catch (const InputError& error) {
            verified.faults.emplace_back(error.what());
        }
    }
    return all;
}

std::string fingerprintOf(Session session) {
    session.issues.clear();
    session.history.clear();
    const std::string text = programVersion() + printSession(std::move(session));
    return QCryptographicHash::hash(QByteArray::fromStdString(text), QCryptographicHash::Sha256)
        .toHex()
        .toStdString();
}

std::optional<Evaluation> issuedEvaluation(const Session& session, const Path& sessionFolder) {
    if (session.issues.empty())
        return std::nullopt;
    for (const Take* take : session.takesInUse())
        for (const StoredFile& file : take->files)
            if (!exists(sessionFolder / file.path))
                return std::nullopt;
    try {
        const Path folder = sessionFolder / session.issues.back().folder;
        if (readManifest(folder).fingerprint == fingerprintOf(session))
            if (Evaluation evaluation = parseSummary(readText(folder / summaryName));
                evaluation.verdict() == session.issues.back().verdict)
                return evaluation;
    } catch (const InputError&) {
        // The takes still give it, and `verify` reports the damage.
    }
    return std::nullopt;
}

} // namespace ambilab::lab
