#include "measurement/issuing/issue.hpp"

#include "measurement/core/output_guard.hpp"
#include "measurement/core/text.hpp"
#include "measurement/core/version.hpp"
#include "measurement/files/audio_reader.hpp"
#include "measurement/files/text_file.hpp"
#include "measurement/filters/tools.hpp"
#include "measurement/issuing/checksums.hpp"
#include "measurement/present/summary.hpp"
#include "measurement/procedure/job.hpp"
#include "measurement/procedure/session_report.hpp"
#include "measurement/session/session_folder.hpp"

#include <algorithm>
#include <tuple>

namespace ambilab::lab {
namespace {

/// In bytes. It stands at the head of every page, and in a folder's name.
constexpr std::size_t longestNumber = 60;

std::string documentName(Document kind) {
    return kind == Document::certificate ? "certificate.pdf" : "test-report.pdf";
}

LimitValues limitsApplied(const Session& session, const ReportSettings& settings) {
    LimitValues values;
    for (const Limit& limit : jobOf(session).limits().each)
        if (const auto value = settings.valueOf(limit))
            values.emplace(limit.key, *value);
    return values;
}

Table issuedFilesTable(const Path& folder) {
    Table table{tr("Issued with this document"), {tr("File"), "SHA-256"}};
    std::size_t exported = 0;
    for (const std::string& file : filesBelow(folder)) {
        // An export may have hundreds of files.
        if (file.starts_with("exports/"))
            ++exported;
        else
            table.rows.push_back({file, sha256Of(folder / file)});
    }
    if (exported > 0)
        table.note =
            tr("{} lists these, and the {} files in the folder \"exports\".", checksumsName, exported);
    return table;
}

void copyIssue(const Path& from, const Path& to) {
    for (const std::string& file : filesBelow(from)) {
        makeFolder((to / file).parent_path());
        copyFile(from / file, to / file);
    }
}

void protectFiles(const Path& folder) {
    using enum std::filesystem::perms;
    // Some drives know no permissions. The checksums hold there too.
    std::error_code ignored;
    for (const std::string& file : filesBelow(folder))
        std::filesystem::permissions(folder / file, owner_write | group_write | others_write,
                                     std::filesystem::perm_options::remove, ignored);
}

void requireRoomForIssue(const Path& folder) {
    namespace fs = std::filesystem;
    requireWritable(folder);
    if (std::error_code ignored;
        fs::exists(folder, ignored) && !(fs::is_directory(folder, ignored) && fs::is_empty(folder, ignored)))
        throw InputError(
            "{}: This exists already, and an issue never overwrites anything. Choose another name.",
            folder.string());
}

/// The number's newest revision, wherever the lab has it. A copied or restored session may not know of it.
/// Throws InputError if a revision would put a second item under the number.
IssueRecord revisionToReplace(const Session& session, const Path& folder,
                              const std::vector<KnownIssue>& known) {
    const IssueRecord& own = session.issues.back();
    IssueRecord newest = own;
    Path twin;
    for (const auto& [record, holder] : known) {
        if (keyOfNumber(record.number) != keyOfNumber(own.number))
            continue;
        if (record.revision > newest.revision)
            newest = record;
        if (!holder.empty() && holder != fullPathOf(folder))
            twin = holder;
    }
    if (lowerCase(trimmed(newest.serial)) == lowerCase(trimmed(session.serial)))
        return newest;
    if (newest.revision > own.revision)
        throw InputError(
            "The lab has already issued {} for the serial number \"{}\", but this session has no record of "
            "that, because it is a copy or was restored. To revise the document, open the session from which "
            "it was issued. For another test object, issue this session under a new number.",
            newest.name(), newest.serial);
    if (!twin.empty())
        throw InputError(
            "The document {} was issued for the serial number \"{}\", and the session {} carries the same "
            "document number. For another test object, issue this session under a new number. To correct the "
            "serial number, first move the duplicate session out of the lab's folder.",
            own.number, own.serial, twin.string());
    return newest;
}

/// Names of files mean nothing to a customer, and the document shows the pictures.
Details withoutFileNames(Details details) {
    details.lab.logo.clear();
    for (Photo& photo : details.photos)
        photo.file.path.clear();
    return details;
}

std::vector<EarlierDocument> documentsOnSameUnit(const Session& session, std::vector<KnownIssue> known) {
    std::ranges::sort(known, std::greater{}, [](const KnownIssue& issue) {
        return std::pair(issue.record.time, issue.record.revision);
    });
    std::vector<EarlierDocument> documents;
    for (const auto& [record, holder] : known)
        if (!holder.empty() && isSameSerial(record.serial, session.serial) &&
            std::ranges::count(session.issues, record.number, &IssueRecord::number) == 0 &&
            (session.issues.empty() || record.time <= session.issues.front().time))
            documents.push_back({tr("{}, of {:.10}", record.name(), record.time), holder / record.folder});
    return documents;
}

} // namespace

Path suggestedCopyOf(const Session& session, const Path& sessionFolder) {
    const std::string name = tr("{} revision {}", sessionFolder.string(),
                                session.issues.empty() ? 1 : session.issues.back().revision + 1);
    Path folder = name;
    std::error_code ignored;
    for (int n = 2; std::filesystem::exists(folder, ignored); ++n)
        folder = fmt::format("{} ({})", name, n);
    return folder;
}

void requireIssuable(const Session& session, const IssueRequest& request) {
    requirePossibleDates(session);
    requireReasonForLimits(session);
    if (request.isRevisionOf(session)) {
        const IssueRecord& last = session.issues.back();
        if (!request.number.empty() && request.number != last.number)
            throw InputError("This session was issued as {}, and a revision keeps that number. For another "
                             "test object, ask for a new number.",
                             last.number);
        if (!request.replaces.empty())
            throw InputError("A revision replaces the one before it, {}, and nothing else.", last.name());
        if (trimmed(request.reason).empty())
            throw InputError("This replaces {}. Give the reason for the revision.", last.name());
    } else if (trimmed(request.replaces).empty() != trimmed(request.reason).empty()) {
        throw InputError("A first issue that replaces another document needs both its name and the reason. "
                         "Otherwise give neither.");
    }
    if (request.number.size() > longestNumber || request.number != trimmed(onOneLine(request.number)))
        throw InputError("A number is one line of at most {} characters, with no blanks around it.",
                         longestNumber);
    for (const std::string& tool : session.delivery.tools)
        std::ignore = fromSpelling<Tool>(tool);
    for (const Hertz rate : session.delivery.rates)
        requireSupportedRate(rate);
    if (!request.destination.empty())
        requireRoomForIssue(request.destination);
}

IssueDraft::IssueDraft(const Path& folder, const Session& session, const IssueRequest& request,
                       Progress& progress)
    : numbers(labProfileFor(folder), folder) {
    requireIssuable(session, request);
    const std::optional<IssueRecord> replaced =
        request.isRevisionOf(session) ? std::optional(revisionToReplace(session, folder, numbers.issues()))
                                      : std::nullopt;
    Session shown = session;
    std::erase_if(shown.issues, [&](const IssueRecord& earlier) {
        return !replaced || earlier.number != replaced->number;
    });
    content = makeReport(checkedForCustomer(folder, shown, progress), {}, progress,
                         documentsOnSameUnit(session, numbers.issues()));

    IssueRecord record{.time = timestamp(),
                       .verdict = content.evaluation.verdict(),
                       .replaces = trimmed(request.replaces),
                       .reason = trimmed(request.reason),
                       .serial = session.serial};
    if (replaced) {
        record.number = session.issues.back().number;
        record.revision = numbers.reserveRevision(record.number, replaced->revision);
        record.replaces = tr("{}, of {:.10}", replaced->name(), replaced->time);
    } else if (request.number.empty()) {
        record.number = numbers.reserveNext(content.evaluation.simulated);
    } else {
        numbers.reserve(record.number = request.number);
    }
    record.folder = newIssuedName(folder, fmt::format("{} r{}", record.number, record.revision));
    markAsIssued(record, content);
    manifest = {record,
                "ambilab " + programVersion(),
                std::string(session.job->spelling()),
                session.operatorName,
                session.givenTemperature,
                withoutFileNames(session.details),
                limitsApplied(session, content.settings),
                session.delivery,
                session.limitsReason,
                fingerprintOf(session)};
    handedOver = folder / record.folder;
    {
        const OwnFiles own(folder);
        makeFolder(kept.emplace(handedOver).temporary());
    }
    const Path& workshop = kept->temporary();
    if (!request.destination.empty()) {
        handedOver = sessionFolderOf(request.destination);
        makeFolder(handedOver.parent_path());
        makeFolder(delivered.emplace(handedOver).temporary());
    }
    aboutFile(handedOver, [&] {
        for (const Attachment& attachment : content.attachments) {
            progress.report(1);
            makeFolder((workshop / attachment.name).parent_path());
            attachment.write(workshop / attachment.name);
        }
        writeText(workshop / summaryName, summaryAsJson(content.evaluation, manifest.job));
    });
    std::vector<Table>& checksums = content.sections.back().tables;
    checksums.insert(checksums.begin(), issuedFilesTable(workshop));
}

Path issuedDocument(const Session& session, const Path& sessionFolder) {
    if (session.issues.empty())
        throw InputError("{}: this session has not been issued.", sessionFolder.string());
    const Path folder = sessionFolder / session.issues.back().folder;
    for (const Document kind : {Document::certificate, Document::testReport})
        if (Path document = folder / documentName(kind); exists(document))
            return document;
    throw InputError("{}: the document that was issued is no longer there.", folder.string());
}

Path IssueDraft::document() const {
    return handedOver / documentName(content.evaluation.kind);
}

void IssueDraft::seal(std::string_view pdf) {
    const Path& workshop = kept.value().temporary();
    aboutFile(handedOver, [&] {
        writeText(workshop / documentName(content.evaluation.kind), pdf);
        writeManifest(workshop, manifest);
        writeChecksums(workshop);
        if (delivered) {
            requireRoomForIssue(handedOver);
            copyIssue(workshop, delivered->temporary());
            protectFiles(delivered->temporary());
        }
        protectFiles(workshop);
    });
    shareLabDetails();
    IssueRecord record = manifest.record;
    record.checksum = sha256Of(workshop / checksumsName);
    OutputRun::together([&](OutputRun& /*run*/) {
        // In this order, not even a power cut lets a copy go out that the session lacks.
        {
            const OwnFiles own(workshop.parent_path());
            kept->commit();
        }
        numbers.record(record);
        if (delivered)
            delivered->commit();
    });
}

} // namespace ambilab::lab
