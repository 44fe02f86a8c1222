#include "measurement/core/paths.hpp"

#include "measurement/core/text.hpp"

#include <QString>
#include <algorithm>
#include <fmt/format.h>
#include <map>
#include <mutex>
#include <utility>

namespace ambilab::lab {
namespace fs = std::filesystem;

namespace {

/// A pointer, because MinGW frees a thread's variables before it runs their destructors.
thread_local const Path* fileInHand = nullptr;

/// The temporary name and the destination of each output that is under way.
std::mutex pendingMutex;
std::map<Path, Path> pending;

/// Windows takes "aux" and "AUX.wav" alike for a device.
bool namesDevice(const std::string& name) {
    const std::string stem = lowerCase(trimmed(name.substr(0, name.find('.'))));
    const bool isPort = stem.size() == 4 && (stem.starts_with("com") || stem.starts_with("lpt")) &&
                        stem.back() >= '1' && stem.back() <= '9';
    return isPort || stem == "con" || stem == "prn" || stem == "aux" || stem == "nul";
}

std::string nameForWindows(std::string name) {
    for (char& c : name)
        if (static_cast<unsigned char>(c) < ' ' ||
            std::string_view("/\\:*?\"<>|").find(c) != std::string_view::npos)
            c = '_';
    // Windows would drop it.
    if (name.ends_with('.') || name.ends_with(' '))
        name.back() = '_';
    return namesDevice(name) ? "_" + name : name;
}

} // namespace

FileInHand::FileInHand(const Path& file) : held(file), outer(std::exchange(fileInHand, &held)) {}

FileInHand::~FileInHand() {
    fileInHand = outer;
}

const Path& FileInHand::current() {
    static const Path none;
    return fileInHand != nullptr ? *fileInHand : none;
}

InputError FileInHand::named(const InputError& error) {
    const std::string file = withFinalNames(current().string());
    const std::string message = withFinalNames(error.what());
    return message.starts_with(file + ":") || message.starts_with(file + "/") ||
                   (onWindows && message.starts_with(file + "\\"))
               ? InputError("{}", message)
               : InputError("{}: {}", file, message);
}

Path fullPathOf(const Path& path) {
    std::error_code ignored;
    const Path full = fs::weakly_canonical(fs::absolute(path, ignored), ignored);
    return full.has_filename() ? full : full.parent_path();
}

bool liesWithin(const Path& inner, const Path& outer) {
    return std::ranges::mismatch(outer, inner).in1 == outer.end();
}

void requireUsableName(const Path& path) {
    if (!onWindows)
        return;
    // MinGW's library would take "\\server\share" for a folder on the current drive.
    if (const std::string text = path.string();
        !path.has_root_name() && text.size() > 2 && text.find_first_not_of("/\\") == 2)
        throw InputError("{}: ambilab needs a drive letter. Map this share as a network drive.", text);
    for (const Path& part : path.relative_path())
        if (const std::string name = part.string();
            name != "." && name != ".." && name != nameForWindows(name))
            throw InputError("{}: Windows does not allow the name \"{}\". \"{}\" would do.", path.string(),
                             name, nameForWindows(name));
}

Path namedFile(const std::string& name, const Path& base) {
    std::string portable = name;
    std::ranges::replace(portable, '\\', '/');
    // A list in a Windows code page has been decoded, but the names on the disk have not.
    const std::string latin1 =
        onWindows ? portable : QString::fromStdString(portable).toLatin1().toStdString();
    for (const std::string& spelling : {name, portable, latin1})
        if (std::error_code ignored; fs::exists(base / spelling, ignored))
            return base / spelling;
    return base / portable;
}

std::vector<Path> splitJoinedFiles(std::string_view joined, const Path& base) {
    std::vector<Path> files;
    for (const std::string& name : split(joined, "|"))
        files.push_back(namedFile(trimmed(name), base));
    return files;
}

std::string safeFileName(std::string_view text) {
    // It is stored in JSON, so it must be valid UTF-8.
    const std::string name = QString::fromStdString(trimmed(text)).toStdString();
    return nameForWindows(name.empty() || name.front() == '.' ? "_" + name : name);
}

bool isSessionFolder(const Path& folder) {
    std::error_code ignored;
    return exists(folder / sessionFileName, ignored);
}

NameStandIn::NameStandIn(Path temporary, const Path& destination) : name(std::move(temporary)) {
    const std::scoped_lock lock(pendingMutex);
    pending[name] = destination;
}

NameStandIn::~NameStandIn() {
    const std::scoped_lock lock(pendingMutex);
    pending.erase(name);
}

std::string withFinalNames(std::string text) {
    const std::scoped_lock lock(pendingMutex);
    // An output's destination may be another's temporary name, or lie within it, and then sorts after it.
    for (std::size_t pass = 0; pass < pending.size(); ++pass)
        for (auto output = pending.rbegin(); output != pending.rend(); ++output)
            if (const std::size_t at = text.find(output->first.string()); at != std::string::npos)
                text.replace(at, output->first.string().size(), output->second.string());
    return text;
}

} // namespace ambilab::lab
