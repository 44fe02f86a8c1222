#pragma once

#include "dsp/core/error.hpp"

#include <filesystem>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace ambilab::lab {

using Path = std::filesystem::path;

#ifdef _WIN32
inline constexpr bool onWindows = true;
#else
inline constexpr bool onWindows = false;
#endif

inline constexpr auto sessionFileName = "session.json";

bool isSessionFolder(const Path& folder);

/// While it lives, notices on this thread are about this file.
class FileInHand {
public:
    explicit FileInHand(const Path& file);
    ~FileInHand();
    FileInHand(const FileInHand&) = delete;
    FileInHand& operator=(const FileInHand&) = delete;

    /// Empty if there is none.
    static const Path& current();
    /// The error, with the file's name before it.
    [[nodiscard]] static InputError named(const InputError& error);

private:
    Path held;
    const Path* outer;
};

/// Runs `action`, and puts the file's name before the message of any InputError or notice from it.
template <class Action>
auto aboutFile(const Path& file, Action action) -> decltype(action()) {
    const FileInHand inHand(file);
    try {
        return action();
    } catch (const InputError& error) {
        throw FileInHand::named(error);
    }
}

/// With links resolved, and no slash at its end.
Path fullPathOf(const Path& path);

/// Whether the one is the other, or lies below it. Both must be full paths.
bool liesWithin(const Path& inner, const Path& outer);

/// Throws InputError if this is Windows, and it forbids the name or the path lacks a drive letter.
void requireUsableName(const Path& path);

/// The file that a user has named, relative to `base`, though with Windows's backslashes or in Latin-1.
Path namedFile(const std::string& name, const Path& base);

/// The names in "a.wav|b.wav", relative to `base`.
std::vector<Path> splitJoinedFiles(std::string_view joined, const Path& base = {});

/// Text made fit to be a file's name on any system, so that a session can be moved to another.
std::string safeFileName(std::string_view text);

/// While it lives, withFinalNames() knows that a temporary name stands for a destination.
class NameStandIn {
public:
    NameStandIn(Path temporary, const Path& destination);
    ~NameStandIn();
    NameStandIn(const NameStandIn&) = delete;
    NameStandIn& operator=(const NameStandIn&) = delete;

private:
    Path name;
};

/// A message with the names that the user gave, in place of the temporary ones.
std::string withFinalNames(std::string text);

} // namespace ambilab::lab
