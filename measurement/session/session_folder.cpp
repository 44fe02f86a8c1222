#include "measurement/session/session_folder.hpp"

#include "measurement/core/output_guard.hpp"
#include "measurement/core/pending_output.hpp"
#include "measurement/core/text.hpp"
#include "measurement/core/version.hpp"
#include "measurement/files/audio_file.hpp"
#include "measurement/files/text_file.hpp"
#include "measurement/session/history.hpp"
#include "measurement/session/lab_profile.hpp"
#include "measurement/session/session_json.hpp"
#include "measurement/session/session_lock.hpp"

#include <algorithm>

namespace ambilab::lab {
namespace fs = std::filesystem;
namespace {

/// "007-name", numbered after all that is in the subfolder, so that nothing there is ever overwritten.
std::string nextName(const Path& folder, const std::string& subfolder, std::string_view name) {
    const OwnFiles own(folder);
    makeFolder(folder / subfolder);
    long highest = 0;
    for (const fs::directory_entry& entry : fs::directory_iterator(folder / subfolder))
        highest = std::max(highest, std::strtol(entry.path().filename().string().c_str(), nullptr, 10));
    return fmt::format("{}/{:03}-{}", subfolder, highest + 1, safeFileName(name));
}

void writeSession(const Path& folder, const Session& session) {
    const std::string text = printSession(session);
    if (text.size() > largestTextFile)
        throw InputError("{}: The session would be larger than {} MiB, and could not be opened again.",
                         folder.string(), largestTextFile >> 20);
    const OwnFiles own(folder);
    writeText(folder / sessionFileName, text);
}

} // namespace

Path verifiedFile(const Path& folder, const StoredFile& stored) {
    Path file = folder / stored.path;
    if (std::error_code ignored; !fs::exists(file, ignored))
        throw InputError(
            "{}: This file of the session is missing. Restore it from a backup, or measure the step again.",
            file.string());
    if (sha256Of(file) != stored.sha256)
        throw InputError(
            "{}: This file has been altered since it was stored: its checksum differs. Restore it from "
            "a backup, or measure the step again.",
            file.string());
    return file;
}

Path sessionFolderOf(const Path& folderOrJson) {
    requireUsableName(folderOrJson);
    const Path path = fs::absolute(folderOrJson).lexically_normal();
    return path.filename() == sessionFileName || !path.has_filename() ? path.parent_path() : path;
}

Session readSession(const Path& folder, JobFormats jobs) {
    const Path file = sessionFolderOf(folder) / sessionFileName;
    if (std::error_code ignored; !fs::exists(file, ignored))
        throw InputError("{}: This is not a session: there is no {} in it.", folder.string(),
                         sessionFileName);
    const std::string text = readText(file);
    return aboutFile(file, [&] { return parseSession(text, jobs); });
}

std::set<Path> sessionsMentioning(const std::string& text, const Path& parent) {
    std::set<Path> folders;
    std::error_code ignored;
    for (const auto& entry : fs::directory_iterator(parent, ignored)) {
        try {
            if (isSessionFolder(entry.path()) &&
                readBytes(entry.path() / sessionFileName).find(text) != std::string::npos)
                folders.insert(entry.path());
        } catch (const InputError&) {
            // The register lists a session that cannot be read, and gives it no verdict.
        }
    }
    return folders;
}

TakeAudio readTakeAudio(const Path& folder, const Take& take) {
    std::vector<Path> files;
    files.reserve(take.files.size());
    for (const StoredFile& stored : take.files)
        files.push_back(verifiedFile(folder, stored));
    TakeAudio audio{readAudio(files), {}};
    if (take.stimulus)
        audio.stimulus = readSweep(verifiedFile(folder, *take.stimulus));
    return audio;
}

void requireRoomForSession(const Path& folder) {
    std::error_code ignored;
    if (fs::exists(folder, ignored) && !(fs::is_directory(folder, ignored) && fs::is_empty(folder, ignored)))
        throw InputError(
            "{}: This exists already, and a new session never overwrites anything. Choose another name.",
            folder.string());
}

SessionFolder::SessionFolder(Path claimed)
    : folder(std::move(claimed)), lock(std::make_unique<SessionLock>(folder)) {}

SessionFolder::SessionFolder(SessionFolder&&) noexcept = default;
SessionFolder& SessionFolder::operator=(SessionFolder&&) noexcept = default;
SessionFolder::~SessionFolder() = default;

SessionFolder SessionFolder::create(const Path& folder, const Session& session) {
    validate(session);
    requireRoomForSession(folder);
    makeFolder(folder);
    SessionFolder created(sessionFolderOf(folder));
    created.save(session);
    return created;
}

SessionFolder SessionFolder::open(const Path& folder, JobFormats jobs) {
    // Read before the claim, so that no lock is put into a folder that is no session; and after it, for the
    // last change of whoever held it.
    readSession(folder, jobs);
    SessionFolder opened(sessionFolderOf(folder));
    opened.current = readSession(folder, jobs);
    return opened;
}

Session SessionFolder::prepared(Session changed) const {
    validate(changed);
    if (changed.details.received != current.details.received ||
        changed.details.measured != current.details.measured)
        requirePossibleDates(changed);
    if (changed.issues.size() < current.issues.size())
        changed.issues = current.issues;
    Session before = current;
    const bool isSameLogo = before.details.lab.logo == changed.details.lab.logo;
    changed.details.lab.logo = keepLogo(changed.details.lab.logo, folder, "photos");
    if (isSameLogo)
        before.details.lab.logo = changed.details.lab.logo;
    if (current.job != nullptr)
        changed.history = continuedHistory(before, changed);
    return changed;
}

void SessionFolder::save(Session changed) {
    changed = prepared(std::move(changed));
    writeSession(folder, changed);
    current = std::move(changed);
}

void SessionFolder::rename(const std::string& name, Session changed) {
    if (name != safeFileName(name))
        throw InputError("\"{}\" cannot be a folder's name. \"{}\" could.", onOneLine(name),
                         safeFileName(name));
    const Path before = folder;
    const Path after = folder.parent_path() / name;
    if (after == before)
        return save(std::move(changed));
    std::error_code error;
    if (fs::exists(after, error) && !fs::equivalent(before, after, error))
        throw InputError("{}: This exists already. Choose another name.", after.string());
    changed = prepared(std::move(changed));
    changed.history.push_back(
        {timestamp(), changed.operatorName, subjects::renamed, before.filename().string(), name});
    const auto hold = holdInterrupts();
    error = lock->renameFolder(after);
    if (error)
        throw InputError("{}: The session cannot be renamed: {}.", before.string(), error.message());
    try {
        writeSession(after, changed);
    } catch (const InputError&) {
        error = lock->renameFolder(before);
        throw;
    }
    folder = after;
    current = std::move(changed);
}

std::string SessionFolder::store(const std::string& subfolder, std::string_view name,
                                 const std::function<void(const Path&)>& write) const {
    const OwnFiles own(folder);
    std::string inside = nextName(folder, subfolder, name);
    write(folder / inside);
    return inside;
}

StoredFile SessionFolder::checksummed(const std::string& name) const {
    return {name, sha256Of(folder / name)};
}

StoredFile SessionFolder::storePhoto(const Path& file) const {
    return checksummed(
        store("photos", file.filename().string(), [&](const Path& place) { copyFile(file, place); }));
}

StoredFile SessionFolder::storeRecording(const dsp::Signal& recording, std::string_view label,
                                         bool simulated) const {
    return checksummed(store("takes", fmt::format("{}.wav", label), [&](const Path& place) {
        writeAudio(place, recording, SampleFormat::float32, simulated ? simulatedTags() : AudioTags{});
    }));
}

StoredFile SessionFolder::storeCopy(const Path& file) const {
    return checksummed(
        store("takes", file.filename().string(), [&](const Path& place) { copyFile(file, place); }));
}

StoredFile SessionFolder::storeStimulus(const dsp::Signal& stimulus) const {
    const OwnFiles own(folder);
    // Named by content, so that takes with the same stimulus share one file.
    makeFolder(folder / "stimuli");
    const PendingOutput draft(folder / "stimuli" / "draft.wav");
    writeAudio(draft.temporary(), stimulus);
    const std::string checksum = sha256Of(draft.temporary());
    const std::string name = fmt::format("stimuli/{:.12}.wav", checksum);
    copyFile(draft.temporary(), folder / name);
    return {name, checksum};
}

void SessionFolder::addTakes(std::vector<Take> takes) {
    Session changed = current;
    for (Take& take : takes) {
        for (Take& earlier : changed.takes)
            earlier.replaced = earlier.replaced || earlier.step == take.step;
        std::erase(changed.skippedSteps, take.step);
        take.number = changed.takes.size() + 1;
        changed.takes.push_back(std::move(take));
    }
    // What was accepted for the takes as they were does not hold for new ones.
    changed.accepted.clear();
    save(std::move(changed));
}

std::string newIssuedName(const Path& folder, std::string_view name) {
    return nextName(folder, "issued", name);
}

bool keepAsIssued(const Path& folder, const Path& file) {
    try {
        const OwnFiles own(sessionFolderOf(folder));
        copyFile(file, sessionFolderOf(folder) /
                           nextName(sessionFolderOf(folder), "issued", file.filename().string()));
        return true;
    } catch (const InputError&) {
        return false;
    }
}

void createFilledSession(const Path& destination, const Session& session,
                         const std::function<void(SessionFolder&)>& fill) {
    validate(session);
    requireRoomForSession(destination);
    makeFolder(sessionFolderOf(destination).parent_path());
    PendingOutput output(destination);
    aboutFile(destination, [&] {
        SessionFolder folder = SessionFolder::create(output.temporary(), session);
        fill(folder);
    });
    output.commit();
}

} // namespace ambilab::lab
