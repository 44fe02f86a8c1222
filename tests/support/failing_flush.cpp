#include "support/linux_only.hpp"
#include "support/mishaps.hpp"

#include <atomic>

namespace {

std::atomic<bool> flushesFail = false;

} // namespace

#ifndef _WIN32

#include <cerrno>
#include <sys/syscall.h>
#include <unistd.h>

// The linker prefers this to the C library's.
extern "C" int fsync(int descriptor) {
    if (!flushesFail)
        return static_cast<int>(::syscall(SYS_fsync, descriptor));
    errno = EIO;
    return -1;
}

#endif

namespace ambilab::test {

FailingFlush::FailingFlush() {
    needsLinux("way to make a flush fail");
    flushesFail = true;
}

FailingFlush::~FailingFlush() {
    flushesFail = false;
}

} // namespace ambilab::test
