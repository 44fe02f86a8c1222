#ifndef _WIN32

#include "measurement/core/system.hpp"

#include <QStringDecoder>
#include <array>
#include <cerrno>
#include <csignal>
#include <fcntl.h>
#include <thread>
#include <tuple>
#include <unistd.h>

namespace ambilab::lab {
namespace {

std::array<int, 2> interruptPipe{};

void onInterrupt(int number) {
    std::ignore = ::write(interruptPipe[1], &number, sizeof number);
}

/// A handler may do next to nothing, so a thread does the work for it.
void awaitInterrupt(bool (*handler)(int)) {
    int number = 0;
    while (::read(interruptPipe[0], &number, sizeof number) < 0 || !handler(number)) {
    }
    std::signal(number, SIG_DFL);
    std::raise(number);
}

} // namespace

std::FILE* openStream(const Path& file, FileAccess access) {
    return std::fopen(file.c_str(), access == FileAccess::read     ? "rb"
                                    : access == FileAccess::create ? "w+b"
                                                                   : "r+b");
}

std::error_code flushToDisk(const Path& path) {
    const int descriptor = ::open(path.c_str(), O_RDONLY);
    // A folder may allow writing and not reading.
    if (descriptor < 0)
        return {errno == EACCES ? 0 : errno, std::generic_category()};
    const int cause = ::fsync(descriptor) == 0 ? 0 : errno;
    ::close(descriptor);
    // With these, the file system says that it has no such thing.
    return {cause == EINVAL || cause == ENOTSUP ? 0 : cause, std::generic_category()};
}

std::error_code renameOver(const Path& from, const Path& to) {
    std::error_code error;
    std::filesystem::rename(from, to, error);
    return error;
}

void removeWhole(const Path& path) {
    std::error_code ignored;
    std::filesystem::remove_all(path, ignored);
}

void useByteStreams() {}

std::FILE* takeStandardOutput() {
    std::FILE* own = fdopen(dup(STDOUT_FILENO), "wb");
    dup2(STDERR_FILENO, STDOUT_FILENO);
    return own;
}

void interruptProcess(std::int64_t process, int signal) {
    ::kill(static_cast<pid_t>(process), signal);
}

std::string fromWindows1252(std::string_view bytes) {
    return QString(QStringDecoder("windows-1252").decode(QByteArrayView(bytes))).toStdString();
}

void handleInterrupts(bool (*handler)(int)) {
    if (::pipe(interruptPipe.data()) != 0)
        return;
    std::thread(awaitInterrupt, handler).detach();
    for (const int number : {SIGINT, SIGTERM, SIGHUP})
        if (std::signal(number, onInterrupt) == SIG_IGN)
            std::signal(number, SIG_IGN);
    // Past a limit on the size of files, writing is then refused with a reason.
    std::signal(SIGXFSZ, SIG_IGN);
}

} // namespace ambilab::lab

#endif
