#include "measurement/issuing/numbers.hpp"

#include "measurement/core/output_guard.hpp"
#include "measurement/core/system.hpp"
#include "measurement/core/text.hpp"
#include "measurement/core/version.hpp"
#include "measurement/files/text_file.hpp"
#include "measurement/issuing/issued_folder.hpp"
#include "measurement/session/details_json.hpp"

#include <charconv>
#include <limits>

namespace ambilab::lab {

// A ledger is a folder with a folder for each number and each later revision, since making one either
// succeeds or tells that it was there, on network drives too. Once the document is issued, its record lies in
// that folder.

namespace {

constexpr auto sharedLedgerName = ".ambilab-numbers";
constexpr auto markRecordName = "record.json";

/// The records in a session.json, an issue.json or a mark. One damaged file must not stop the lab from
/// issuing.
std::vector<IssueRecord> recordsIn(const Path& file) {
    std::vector<IssueRecord> records;
    try {
        const QJsonObject object = detail::parseObject(readText(file));
        for (const auto& entry :
             object.contains("number") ? QJsonArray{object} : object["issues"].toArray()) {
            JsonFields fields(entry.toObject());
            IssueRecord record;
            describe(fields, record);
            records.push_back(std::move(record));
        }
    } catch (const InputError&) {
        // The register and `verify` name it.
    }
    return records;
}

class DocumentFinder {
public:
    std::vector<KnownIssue> found;

    void visit(const Path& folder, int depth) {
        std::error_code ignored;
        const bool isSession = isSessionFolder(folder);
        if (isSession) {
            const Path session = fullPathOf(folder);
            if (!seen.insert(session).second)
                return;
            const std::vector<IssueRecord> recorded = recordsIn(folder / sessionFileName);
            add(recorded, session);
            for (const Path& issued : issuedFoldersOf(folder))
                if (std::ranges::count(recorded, issued.lexically_relative(folder).generic_string(),
                                       &IssueRecord::folder) == 0)
                    add(recordsIn(issued / manifestName), session);
        } else if (exists(folder / manifestName, ignored)) {
            return add(recordsIn(folder / manifestName), {});
        }
        if (depth == 0)
            return;
        for (const auto& entry : std::filesystem::directory_iterator(folder, ignored))
            if (entry.is_directory(ignored) && !entry.path().filename().string().starts_with('.') &&
                !(isSession && belongsToSession(entry.path())) &&
                (!entry.is_symlink(ignored) || linked.insert(fullPathOf(entry.path())).second))
                visit(entry.path(), depth - 1);
    }

    void add(const std::vector<IssueRecord>& records, const Path& session) {
        for (const IssueRecord& record : records)
            found.push_back({record, session});
    }

private:
    std::set<Path> seen;
    std::set<Path> linked;
};

/// A computer that has not been told of the lab's folder still finds it above the session.
std::set<Path> labFoldersFor(const LabProfile& profile, const Path& place) {
    std::set<Path> folders;
    std::error_code ignored;
    if (const std::optional<Path> own = sharedLabFolder(profile); own && is_directory(*own, ignored))
        folders.insert(fullPathOf(*own));
    const Path usual = fullPathOf(labFolder({}));
    for (Path part = fullPathOf(place); part.has_relative_path(); part = part.parent_path())
        if (part == usual || exists(part / sharedLedgerName, ignored) ||
            exists(part / labDetailsName, ignored))
            folders.insert(part);
    return folders;
}

} // namespace

std::string keyOfNumber(const std::string& number) {
    return lowerCase(safeFileName(number));
}

IssueNumbers::IssueNumbers(const LabProfile& profile, const Path& place)
    : chosenFolder(profile.folder), prefix(profile.numberPrefix),
      ledgers{labProfileFile().parent_path() / "numbers"} {
    DocumentFinder finder;
    for (const Path& folder : labFoldersFor(profile, place)) {
        finder.visit(folder, std::numeric_limits<int>::max());
        ledgers.push_back(folder / sharedLedgerName);
    }
    finder.visit(fullPathOf(place).parent_path(), 1);
    std::error_code ignored;
    for (const Path& ledger : ledgers)
        for (const auto& mark : std::filesystem::directory_iterator(ledger, ignored)) {
            used.insert(keyOfNumber(mark.path().filename().string()));
            if (exists(mark.path() / markRecordName, ignored))
                finder.add(recordsIn(mark.path() / markRecordName), {});
        }
    known = std::move(finder.found);
    for (const KnownIssue& issue : known)
        used.insert(keyOfNumber(issue.record.number));
}

std::string IssueNumbers::reserveNext(bool simulated) {
    const std::string stem = fmt::format("{}{}{:.4}-", simulated ? "SIM-" : "", prefix, timestamp());
    const std::string start = keyOfNumber(stem);
    std::size_t highest = 0;
    for (const std::string& key : used)
        if (std::size_t count = 0; key.starts_with(start)) {
            std::from_chars(key.data() + start.size(), key.data() + key.size(), count);
            highest = std::max(highest, count);
        }
    while (!claim(fmt::format("{}{:04}", stem, ++highest))) {
    }
    return fmt::format("{}{:04}", stem, highest);
}

void IssueNumbers::reserve(const std::string& number) {
    if (used.contains(keyOfNumber(number)) || !claim(number))
        throw InputError("The number \"{}\" has been issued before. Choose another, or give none.", number);
}

std::size_t IssueNumbers::reserveRevision(const std::string& number, std::size_t after) {
    while (!claim(fmt::format("{} r{}", number, ++after))) {
    }
    return after;
}

bool IssueNumbers::claim(const std::string& name) {
    std::error_code error;
    if (!chosenFolder.empty() && !is_directory(chosenFolder, error))
        throw InputError("{}: The lab's folder is not there, so no number can be given. Connect its drive, "
                         "or choose the folder again.",
                         chosenFolder.string());
    for (const Path& ledger : ledgers) {
        const OwnFiles own(ledger);
        makeFolder(ledger);
        const Path mark = ledger / safeFileName(name);
        const auto hold = holdInterrupts();
        if (!std::filesystem::create_directory(mark, error)) {
            marks.clear();
            if (error)
                throw InputError("{}: The number cannot be reserved: {}.", mark.string(), error.message());
            return false;
        }
        marks.emplace_back(mark, Provisional::Removal::ifEmpty);
    }
    return true;
}

void IssueNumbers::record(const IssueRecord& issue) const {
    for (const Provisional& mark : marks) {
        const OwnFiles own(mark.path());
        // The run may be taken back when this object has gone.
        OutputRun::together(
            [&](OutputRun& run) { run.add({[place = mark.path()] { removeWhole(place); }}); });
        writeText(mark.path() / markRecordName, printJson(issue));
    }
}

} // namespace ambilab::lab
