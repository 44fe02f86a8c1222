#ifdef _WIN32

#include "measurement/core/system.hpp"

#include <QString>
#include <cerrno>
#include <chrono>
#include <csignal>
#include <cstdlib>
#include <fcntl.h>
#include <io.h>
#include <locale>
#include <thread>
#include <windows.h>

namespace ambilab::lab {
namespace fs = std::filesystem;
namespace {

// MinGW frees a thread's variables before it destroys them. Qt keeps one for compiled regular expressions,
// which then crashes the program as the thread ends.
[[maybe_unused]] const int withoutCompiledExpressions = _putenv("QT_ENABLE_REGEXP_JIT=0");

/// Virus scanners and the search index open each new file for a moment, and it cannot be renamed meanwhile.
constexpr std::chrono::milliseconds longestScan(2000);
constexpr std::chrono::milliseconds betweenRenames(20);

/// The C library's own streams are larger than its default of 4 KiB only if asked, and each call is costly.
constexpr std::size_t streamBuffer = 1 << 16;

HANDLE openShared(const Path& file, DWORD access, DWORD creation) {
    return CreateFileW(file.c_str(), access, FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE, nullptr,
                       creation, FILE_ATTRIBUTE_NORMAL, nullptr);
}

int errnoOf(DWORD error) {
    if (error == ERROR_SHARING_VIOLATION || error == ERROR_LOCK_VIOLATION)
        return EBUSY;
    const std::error_condition meaning =
        std::system_category().default_error_condition(static_cast<int>(error));
    return meaning.category() == std::generic_category() ? meaning.value() : EIO;
}

bool hasAttribute(const Path& path, DWORD attribute) {
    const DWORD attributes = GetFileAttributesW(path.c_str());
    return attributes != INVALID_FILE_ATTRIBUTES && (attributes & attribute) != 0;
}

} // namespace

std::FILE* openStream(const Path& file, FileAccess access) {
    const bool reading = access == FileAccess::read;
    HANDLE handle = openShared(file, reading ? GENERIC_READ : GENERIC_READ | GENERIC_WRITE,
                               access == FileAccess::create ? CREATE_ALWAYS : OPEN_EXISTING);
    if (handle == INVALID_HANDLE_VALUE) {
        errno = errnoOf(GetLastError());
        return nullptr;
    }
    const int descriptor =
        _open_osfhandle(reinterpret_cast<std::intptr_t>(handle), _O_BINARY | (reading ? _O_RDONLY : _O_RDWR));
    if (descriptor < 0) {
        CloseHandle(handle);
        return nullptr;
    }
    std::FILE* stream = _fdopen(descriptor, reading ? "rb" : "r+b");
    if (stream == nullptr)
        _close(descriptor);
    else
        std::setvbuf(stream, nullptr, _IOFBF, streamBuffer);
    return stream;
}

std::error_code flushToDisk(const Path& path) {
    if (hasAttribute(path, FILE_ATTRIBUTE_DIRECTORY))
        return {};
    HANDLE handle = openShared(path, GENERIC_WRITE, OPEN_EXISTING);
    const int cause =
        handle != INVALID_HANDLE_VALUE && FlushFileBuffers(handle) != 0 ? 0 : errnoOf(GetLastError());
    if (handle != INVALID_HANDLE_VALUE)
        CloseHandle(handle);
    return {cause, std::generic_category()};
}

std::error_code renameOver(const Path& from, const Path& to) {
    if (std::error_code ignored;
        hasAttribute(to, FILE_ATTRIBUTE_DIRECTORY) && !fs::equivalent(from, to, ignored)) {
        if (!hasAttribute(from, FILE_ATTRIBUTE_DIRECTORY))
            return std::make_error_code(std::errc::is_a_directory);
        if (RemoveDirectoryW(to.c_str()) == 0)
            return {errnoOf(GetLastError()), std::generic_category()};
    }
    if (hasAttribute(to, FILE_ATTRIBUTE_READONLY) && !hasAttribute(to, FILE_ATTRIBUTE_DIRECTORY))
        return std::make_error_code(std::errc::permission_denied);
    const auto deadline = std::chrono::steady_clock::now() + longestScan;
    while (MoveFileExW(from.c_str(), to.c_str(), MOVEFILE_REPLACE_EXISTING | MOVEFILE_WRITE_THROUGH) == 0) {
        // Access is also denied to a target that is open, and to a folder with an open file in it.
        const DWORD error = GetLastError();
        if (error != ERROR_ACCESS_DENIED && error != ERROR_SHARING_VIOLATION)
            return {errnoOf(error), std::generic_category()};
        if (std::chrono::steady_clock::now() > deadline)
            return std::make_error_code(std::errc::device_or_resource_busy);
        std::this_thread::sleep_for(betweenRenames);
    }
    return {};
}

void removeWhole(const Path& path) {
    std::error_code error;
    if (hasAttribute(path, FILE_ATTRIBUTE_DIRECTORY) && !hasAttribute(path, FILE_ATTRIBUTE_REPARSE_POINT))
        for (fs::directory_iterator entry(path, error), end; !error && entry != end; entry.increment(error))
            removeWhole(entry->path());
    SetFileAttributesW(path.c_str(), FILE_ATTRIBUTE_NORMAL);
    if (DeleteFileW(path.c_str()) == 0)
        RemoveDirectoryW(path.c_str());
}

void useByteStreams() {
    for (std::FILE* stream : {stdin, stdout, stderr})
        if (_fileno(stream) >= 0)
            _setmode(_fileno(stream), _O_BINARY);
    // The console outlives the program.
    static const UINT usualCodePage = GetConsoleOutputCP();
    if (usualCodePage != 0 && usualCodePage != CP_UTF8 && SetConsoleOutputCP(CP_UTF8) != 0)
        std::atexit([] {
            std::fflush(nullptr);
            SetConsoleOutputCP(usualCodePage);
        });
}

std::FILE* takeStandardOutput() {
    std::FILE* own = _fdopen(_dup(_fileno(stdout)), "wb");
    _dup2(_fileno(stderr), _fileno(stdout));
    return own;
}

void interruptProcess(std::int64_t /*process*/, int /*signal*/) {}

std::string fromWindows1252(std::string_view bytes) {
    constexpr UINT western = 1252;
    std::wstring wide(bytes.size(), L'\0');
    const int size = static_cast<int>(bytes.size());
    MultiByteToWideChar(western, 0, bytes.data(), size, wide.data(), size);
    return QString::fromStdWString(wide).toStdString();
}

void handleInterrupts(bool (*handler)(int)) {
    static bool (*const chosen)(int) = handler;
    // Windows runs this on a new thread and, after FALSE, its own handler, which ends the program.
    SetConsoleCtrlHandler([](DWORD /*event*/) -> BOOL { return chosen(SIGINT) ? FALSE : TRUE; }, TRUE);
}

} // namespace ambilab::lab

#if defined(_GLIBCXX_RELEASE) && _GLIBCXX_RELEASE < 13
// GCC 12's path gives UTF-8 as a string, but reads one through this function, which takes it for Latin-1. The
// linker prefers this definition to the library's. A path's text comes whole, with room for all of it.
std::codecvt_base::result std::codecvt<wchar_t, char, std::mbstate_t>::do_in(state_type&, const char* from,
                                                                             const char* fromEnd,
                                                                             const char*& fromNext,
                                                                             wchar_t* to, wchar_t* toEnd,
                                                                             wchar_t*& toNext) const {
    const int written = MultiByteToWideChar(CP_UTF8, 0, from, static_cast<int>(fromEnd - from), to,
                                            static_cast<int>(toEnd - to));
    const bool converted = written > 0 || from == fromEnd;
    fromNext = converted ? fromEnd : from;
    toNext = to + written;
    return converted ? ok : error;
}
#endif

#endif
