#include "measurement/register/register.hpp"

#include "dsp/core/parallel.hpp"
#include "measurement/core/text.hpp"
#include "measurement/register/register_index.hpp"
#include "measurement/session/session.hpp"

#include <algorithm>
#include <atomic>
#include <chrono>
#include <map>
#include <set>
#include <tuple>

namespace ambilab::lab {
namespace {

/// A first look at a large lab takes an hour, and so keeps what it has this often.
constexpr Seconds betweenSaves{20};

struct FoundSession {
    std::string folder;
    std::string fault;
    std::vector<Path> files;
};

std::string stampOf(const std::vector<Path>& files) {
    // A sum, because a folder may list its files in any order.
    std::size_t sum = 0;
    std::error_code ignored;
    for (const Path& file : files)
        sum += std::hash<std::string>{}(
            fmt::format("{}|{}|{}", file.filename().string(), file_size(file, ignored),
                        last_write_time(file, ignored).time_since_epoch().count()));
    return std::to_string(sum);
}

/// Walks a lab's folder once, for the sessions and their files.
class SessionFinder {
public:
    SessionFinder(const Path& labFolder, Progress& watched) : root(labFolder), progress(watched) {
        std::error_code ignored;
        realRoot = canonical(root, ignored);
        visit(root, nullptr);
    }

    std::vector<FoundSession> found;

private:
    /// A link is followed once, and only to a folder that the walk does not reach by itself.
    bool isWorthEntering(const std::filesystem::directory_entry& entry) {
        std::error_code ignored;
        if (!entry.is_symlink(ignored))
            return true;
        const Path target = canonical(entry.path(), ignored);
        return !liesWithin(target, realRoot) && !liesWithin(realRoot, target) && linked.insert(target).second;
    }

    /// `owner` is the session that the folder lies in, if any.
    void visit(const Path& folder, FoundSession* owner) {
        progress.report(0);
        std::error_code failure;
        std::vector<std::filesystem::directory_entry> entries;
        for (std::filesystem::directory_iterator entry(folder, failure), end; !failure && entry != end;
             entry.increment(failure))
            // Hidden names are locks, and outputs that are still being written.
            if (!entry->path().filename().string().starts_with('.'))
                entries.push_back(*entry);
        const auto has = [&](const char* name) {
            return std::ranges::any_of(entries,
                                       [&](const auto& entry) { return entry.path().filename() == name; });
        };
        const bool isSession = has(sessionFileName) || (has("takes") && has("stimuli"));
        FoundSession own{folder.lexically_relative(root).generic_string()};
        if (failure && owner == nullptr && folder.filename() != "lost+found")
            own.fault = tr("{}: This folder cannot be read: {}.", folder.string(), failure.message());
        FoundSession* session = isSession ? &own : owner;
        for (const std::filesystem::directory_entry& entry : entries) {
            if (!entry.is_directory(failure)) {
                if (session != nullptr)
                    session->files.push_back(entry.path());
            } else if (isSession && entry.path().filename() == "issued") {
                // An issue that its session has missed changes only this folder's time.
                own.files.push_back(entry.path());
            } else if (isWorthEntering(entry)) {
                visit(entry.path(), session);
            }
        }
        // A project's verdict rests on the sessions within it.
        if (isSession && owner != nullptr)
            owner->files.insert(owner->files.end(), own.files.begin(), own.files.end());
        if (isSession || !own.fault.empty())
            found.push_back(std::move(own));
    }

    Path root;
    Path realRoot;
    std::set<Path> linked;
    Progress& progress;
};

} // namespace

RegisterEntries listSessions(const Path& labFolder, const RegisterEntries& known, Progress& progress) {
    if (std::error_code ignored; !is_directory(labFolder, ignored))
        throw InputError("{}: There is no such folder.", labFolder.string());
    std::map<std::string_view, std::shared_ptr<const RegisterEntry>> byFolder;
    for (const auto& entry : known)
        byFolder.emplace(entry->folder, entry);

    const std::vector<FoundSession> found = SessionFinder(labFolder, progress).found;
    RegisterEntries entries(found.size());
    dsp::parallelFor(found.size(), [&](std::size_t n) {
        progress.report(real(n) / real(found.size()));
        const std::string stamp = stampOf(found[n].files);
        // A fault may have passed without a change to any file, as when a permission is given.
        if (const auto old = byFolder.find(found[n].folder);
            old != byFolder.end() && old->second->stamp == stamp && old->second->fault.empty()) {
            entries[n] = old->second;
            return;
        }
        RegisterEntry entry = found[n].fault.empty()
                                  ? describeEntry(labFolder, found[n].folder)
                                  : RegisterEntry{.folder = found[n].folder, .fault = found[n].fault};
        entry.stamp = stamp;
        entries[n] = std::make_shared<const RegisterEntry>(std::move(entry));
    });
    std::ranges::sort(entries, [](const auto& a, const auto& b) {
        return std::tie(a->time, a->folder) > std::tie(b->time, b->folder);
    });
    return withDocumentsCompared(std::move(entries));
}

RegisterEntries listGivenSessions(const std::vector<Path>& folders, const RegisterEntries& known,
                                  Progress& progress) {
    RegisterEntries entries;
    for (const Path& folder : folders)
        for (const FoundSession& found : SessionFinder(folder, progress).found) {
            if (found.folder != ".")
                continue;
            const std::string stamp = stampOf(found.files);
            const auto old = std::ranges::find_if(known, [&](const auto& entry) {
                return entry->folder == folder.string() && entry->stamp == stamp && entry->fault.empty();
            });
            RegisterEntry entry = old != known.end() ? **old : describeEntry({}, folder.string());
            entry.stamp = stamp;
            entries.push_back(std::make_shared<const RegisterEntry>(std::move(entry)));
        }
    return entries;
}

RegisterEntries judgeSessions(const Path& labFolder, RegisterEntries entries, Seconds budget,
                              Progress& progress) {
    const auto start = std::chrono::steady_clock::now();
    std::atomic<bool> isSpent{false};
    dsp::parallelFor(entries.size(), [&](std::size_t n) {
        if (isSpent || !entries[n]->awaitsVerdict())
            return;
        entries[n] = std::make_shared<const RegisterEntry>(judgeEntry(labFolder, *entries[n], progress));
        if (std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count() >= budget.value)
            isSpent = true;
    });
    return entries;
}

RegisterEntries wholeRegister(const Path& labFolder, Progress& progress) {
    const Path index = indexFileOf(labFolder);
    RegisterEntries entries = listSessions(labFolder, readIndex(index), progress);
    while (std::ranges::any_of(entries, &RegisterEntry::awaitsVerdict)) {
        entries = judgeSessions(labFolder, std::move(entries), betweenSaves, progress);
        writeIndex(index, entries);
    }
    return entries;
}

std::optional<std::string> doubtAboutSerial(const std::string& serial, const Path& labFolder,
                                            Progress& progress) {
    if (trimmed(serial).empty())
        return tr(
            "There is no serial number, so neither the register nor the certificate can name this unit.");
    if (std::error_code ignored; !is_directory(labFolder, ignored))
        return std::nullopt;
    const Path index = indexFileOf(labFolder);
    const RegisterEntries known = readIndex(index);
    RegisterEntries entries = listSessions(labFolder, known, progress);
    if (entries != known)
        writeIndex(index, entries);
    std::erase_if(entries, [&](const auto& entry) {
        return !entry->isCalibration() || !isSameSerial(entry->serial, serial);
    });
    if (entries.empty())
        return std::nullopt;
    return tr("The serial number {} has been calibrated before, last on {} in \"{}\".", serial,
              entries.front()->date(), entries.front()->folder);
}

} // namespace ambilab::lab
