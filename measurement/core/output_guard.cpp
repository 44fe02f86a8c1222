#include "measurement/core/output_guard.hpp"

#include "measurement/core/notices.hpp"
#include "measurement/core/output_journal.hpp"
#include "measurement/core/system.hpp"

#include <algorithm>
#include <fstream>
#include <random>
#include <utility>

namespace ambilab::lab {

namespace fs = std::filesystem;
namespace {

constexpr std::string_view temporaryPrefix = ".ambilab-";
constexpr std::string_view temporaryEnding = ".part";

thread_local const OwnFiles* ownFilesOfThread = nullptr;

/// What lies there was checked under the name that it will get.
bool isWithinTemporary(const Path& path) {
    return std::ranges::any_of(path, [](const Path& part) {
        return part.string().starts_with(temporaryPrefix) && part.string().ends_with(temporaryEnding);
    });
}

bool haveSameBytes(const Path& a, const Path& b) {
    std::error_code ignored;
    std::ifstream first(a, std::ios::binary);
    std::ifstream second(b, std::ios::binary);
    using Bytes = std::istreambuf_iterator<char>;
    return first && second && fs::file_size(a, ignored) == fs::file_size(b, ignored) &&
           std::equal(Bytes(first), Bytes(), Bytes(second));
}

void renameFile(const Path& from, const Path& to, const Path& named) {
    const std::error_code error = renameOver(from, to);
    if (onWindows && error == std::errc::device_or_resource_busy)
        throw InputError("{}: Cannot be written while it is open. Close it in the program that shows it.",
                         named.string());
    if (error)
        throw InputError("{}: Cannot be written: {}.", named.string(), error.message());
}

Path backupNameOf(const Path& file) {
    Path backup = file.string() + ".bak";
    std::error_code ignored;
    for (int n = 2; fs::exists(fs::symlink_status(backup, ignored)); ++n)
        backup = fmt::format("{}.bak{}", file.string(), n);
    return backup;
}

/// Frees the destination's name.
void excluded(const FinishedOutput& output, const std::string& maker, OutputRun& run) {
    const Path& file = output.destination;
    std::error_code ignored;
    if (!fs::is_regular_file(file, ignored) || fs::is_directory(output.temporary, ignored))
        return;
    const bool isExpendable = fs::is_empty(file, ignored) ||
                              (!maker.empty() && wasMadeBy(fullPathOf(file), maker)) ||
                              haveSameBytes(output.temporary, file);
    const Path aside = isExpendable ? temporaryNameIn(file.parent_path()) : backupNameOf(file);
    renameFile(file, aside, file);
    run.add({[=] { std::ignore = renameOver(aside, file); },
             [=] {
                 if (isExpendable)
                     return removeWhole(aside);
                 const FileInHand inHand(file);
                 notify(warning(codes::replacedFile, "Another file had this name. It is kept as {}.",
                                aside.filename().string()));
             }});
}

void noteMaker(const Path& output, const OutputRun& run, OutputRun::Naming naming) {
    std::error_code ignored;
    if (const std::string maker = run.maker(naming); !maker.empty() && fs::is_regular_file(output, ignored))
        recordMaker(fullPathOf(output), maker);
    if (naming == OutputRun::Naming::byUser)
        for (const fs::directory_entry& entry : fs::directory_iterator(output, ignored))
            if (!belongsToSession(entry.path()))
                noteMaker(entry.path(), run, OutputRun::Naming::withinFolder);
}

void giveName(const FinishedOutput& output, OutputRun& run, OutputRun::Naming naming) {
    const Path& place = output.destination;
    std::error_code ignored;
    const bool wasEmptyFolder = fs::is_directory(place, ignored);
    renameFile(output.temporary, place, place);
    run.add({[=] {
                 removeWhole(place);
                 if (std::error_code unheeded; wasEmptyFolder)
                     fs::create_directory(place, unheeded);
             },
             [=, &run, isOwn = OwnFiles::include(place)] {
                 if (!isOwn)
                     noteMaker(place, run, naming);
             },
             fullPathOf(place)});
}

} // namespace

OwnFiles::OwnFiles(const Path& place)
    : folder(fullPathOf(place)), outer(std::exchange(ownFilesOfThread, this)) {}

OwnFiles::~OwnFiles() {
    ownFilesOfThread = outer;
}

bool OwnFiles::include(const Path& path) {
    // The last part is not resolved: the lab's settings may well be a link to another place.
    const Path full = fullPathOf(fs::absolute(path).parent_path()) / path.filename();
    for (const OwnFiles* own = ownFilesOfThread; own != nullptr; own = own->outer)
        if (liesWithin(full, own->folder) || liesWithin(fullPathOf(path), own->folder))
            return true;
    return false;
}

Path temporaryNameIn(const Path& folder) {
    return folder / fmt::format("{}{:08x}{}", temporaryPrefix, std::random_device{}(), temporaryEnding);
}

bool belongsToSession(const Path& path) {
    for (Path part = fullPathOf(path); part.has_relative_path(); part = part.parent_path())
        for (const char* own :
             {sessionFileName, ".lock", "takes", "stimuli", "issued", "filters", "photos", "pictures"})
            if (part.filename() == own && isSessionFolder(part.parent_path()))
                return true;
    return false;
}

void requireWritable(const Path& output) {
    requireUsableName(output);
    if (isWithinTemporary(output))
        return;
    std::error_code ignored;
    for (Path part = fullPathOf(output); part.has_relative_path(); part = part.parent_path())
        if (fs::exists(part / "issue.json", ignored) && fs::exists(part / "SHA256SUMS", ignored))
            throw InputError("{}: This folder was issued, and is kept as it is. Choose another place.",
                             part.string());
    if (OwnFiles::include(output))
        return;
    if (belongsToSession(output))
        throw InputError(
            "{}: A session's takes, and what it has issued, are kept as they are. Choose another place.",
            output.string());
    if (fs::is_regular_file(output, ignored) && OutputRun::isInput(output))
        throw InputError("{}: This is an input, and the output would overwrite it. Choose another name.",
                         output.string());
}

void requireRoomForRecording(const Path& file) {
    requireWritable(file);
    if (std::error_code ignored; fs::is_regular_file(file, ignored) && !fs::is_empty(file, ignored))
        throw InputError(
            "{}: This exists already, and a recording never replaces a file. Choose another name.",
            file.string());
}

void putInPlace(std::span<const FinishedOutput> outputs, OutputRun::Naming naming) {
    OutputRun::together([&](OutputRun& run) {
        const auto hold = holdInterrupts();
        std::vector<FinishedOutput> undoable;
        for (const FinishedOutput& output : outputs) {
            const Path& place = output.destination;
            requireWritable(place);
            std::error_code ignored;
            if (isWithinTemporary(place)) {
                renameFile(output.temporary, place, place);
            } else if (OwnFiles::include(place) && fs::is_regular_file(place, ignored)) {
                renameFile(output.temporary, place, place);
                run.keepWithOuterRuns();
            } else if (run.hasMade(fullPathOf(place))) {
                throw InputError("{}: Two outputs have this name. Choose another for one of them.",
                                 place.string());
            } else {
                undoable.push_back(output);
            }
        }
        // All old files go first, so that not even a power cut leaves a mixture of old and new.
        for (const FinishedOutput& output : undoable)
            excluded(output, run.maker(naming), run);
        for (const FinishedOutput& output : undoable)
            giveName(output, run, naming);
    });
}

void requireFile(const Path& file) {
    std::error_code error;
    const fs::file_status status = fs::status(file, error);
    if (status.type() == fs::file_type::not_found)
        throw InputError("{}: There is no such file.", file.string());
    if (error)
        throw InputError("{}: Cannot be read: {}.", file.string(), error.message());
    if (fs::is_directory(status))
        throw InputError("{}: This is a folder, where a file is needed.", file.string());
    OutputRun::noteInput(file);
}

void makeFolder(const Path& folder) {
    requireUsableName(folder);
    std::error_code error;
    if (fs::is_directory(folder, error))
        return;
    requireWritable(folder);
    std::vector<Path> missing;
    for (Path part = fullPathOf(folder); part.has_relative_path() && !fs::exists(part, error);
         part = part.parent_path())
        missing.push_back(part);
    OutputRun::together([&](OutputRun& run) {
        const auto hold = holdInterrupts();
        run.add({[missing] {
            std::error_code ignored;
            for (const Path& made : missing)
                fs::remove(made, ignored);
        }});
        fs::create_directories(folder, error);
        if (error)
            throw InputError("{}: Cannot make this folder: {}.", folder.string(), error.message());
    });
}

} // namespace ambilab::lab
