#pragma once

#include "measurement/core/system.hpp"

#include <cstdint>
#include <cstdio>
#include <memory>
#include <span>
#include <string>

namespace ambilab::lab {

/// A file as bytes, by a name in any encoding. Every failure is an InputError with the system's own reason.
class ByteFile {
public:
    using Mode = FileAccess;
    ByteFile(Path file, Mode mode);

    /// Fewer than `count` only at the end.
    std::string read(std::size_t count);
    std::size_t read(std::span<char> bytes);
    void write(std::string_view bytes);
    void seek(std::uint64_t offset);
    [[nodiscard]] std::uint64_t position() const;
    [[nodiscard]] std::uint64_t size();
    /// Hands what was written to the system, so that it outlasts this process.
    void flush();
    /// What was written is safe only after this.
    void close();

private:
    void require(bool succeeded) const;

    Path path;
    bool writing;
    struct Closer {
        void operator()(std::FILE* open) const { std::fclose(open); }
    };
    std::unique_ptr<std::FILE, Closer> stream;
};

} // namespace ambilab::lab
