#pragma once

#include "support/places.hpp"

namespace ambilab::test {

/// While it lives, no file of this process can grow past a size.
class FullDisk {
public:
    explicit FullDisk(std::size_t bytes);
    ~FullDisk();
    FullDisk(const FullDisk&) = delete;
    FullDisk& operator=(const FullDisk&) = delete;
};

/// While it lives, the disk takes all that this process writes, and then reports that it could not store it.
class FailingFlush {
public:
    FailingFlush();
    ~FailingFlush();
    FailingFlush(const FailingFlush&) = delete;
    FailingFlush& operator=(const FailingFlush&) = delete;
};

/// While it lives, this process cannot write to a folder, even as root.
class ReadOnly {
public:
    explicit ReadOnly(Path protectedFolder);
    ~ReadOnly();
    ReadOnly(const ReadOnly&) = delete;
    ReadOnly& operator=(const ReadOnly&) = delete;

private:
    Path folder;
};

inline constexpr auto recordForeverOption = "--record-forever";

/// Stores takes in a session until it is killed, and prints a line after each.
[[noreturn]] void recordForever(const Path& session);

} // namespace ambilab::test
