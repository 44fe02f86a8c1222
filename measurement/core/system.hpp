#pragma once

#include "measurement/core/paths.hpp"

#include <cstdint>
#include <cstdio>
#include <system_error>

namespace ambilab::lab {

// What Windows does differently from POSIX. system_posix.cpp and system_windows.cpp each define all of it.

enum class FileAccess { read, create, change };

/// As fopen, for bytes. The file can be removed while it is open. On failure, null and errno.
std::FILE* openStream(const Path& file, FileAccess access);

/// Of a file, or of a folder's list of names where the system needs that.
[[nodiscard]] std::error_code flushToDisk(const Path& path);

/// Renames a file over any other, or a folder over an empty one. The error is `device_or_resource_busy` if
/// Windows refuses because one of the two is open.
std::error_code renameOver(const Path& from, const Path& to);

/// Removes a file, or a folder with all in it, write-protected or not, as far as it can.
void removeWhole(const Path& path);

/// Has the standard streams pass bytes unchanged, and a console show them as UTF-8.
void useByteStreams();

/// The standard output, for the caller alone. What others print to it goes to the standard error from now on.
std::FILE* takeStandardOutput();

/// On Ctrl-C or a request to end, calls this on a thread of its own, with the signal's number. If it returns
/// true, the program then ends.
void handleInterrupts(bool (*handler)(int signal));

/// Passes such a signal on to another process. Windows cannot, so there it runs to its end.
void interruptProcess(std::int64_t process, int signal);

/// Text in the code page of western Windows, as UTF-8.
std::string fromWindows1252(std::string_view bytes);

} // namespace ambilab::lab
