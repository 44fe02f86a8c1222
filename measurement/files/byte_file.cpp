#include "measurement/files/byte_file.hpp"

#include "measurement/core/output_guard.hpp"

#include <cerrno>
#include <system_error>

namespace ambilab::lab {

ByteFile::ByteFile(Path file, Mode mode) : path(std::move(file)), writing(mode != Mode::read) {
    if (mode == Mode::read)
        requireFile(path);
    stream.reset(openStream(path, mode));
    require(stream != nullptr);
}

void ByteFile::require(bool succeeded) const {
    if (succeeded)
        return;
    const std::string reason = std::generic_category().message(errno);
    if (writing)
        throw InputError("{}: Cannot be written: {}.", path.string(), reason);
    throw InputError("{}: Cannot be read: {}.", path.string(), reason);
}

std::string ByteFile::read(std::size_t count) {
    std::string bytes(count, '\0');
    bytes.resize(read(bytes));
    return bytes;
}

std::size_t ByteFile::read(std::span<char> bytes) {
    const std::size_t got = std::fread(bytes.data(), 1, bytes.size(), stream.get());
    require(std::ferror(stream.get()) == 0);
    return got;
}

void ByteFile::write(std::string_view bytes) {
    require(std::fwrite(bytes.data(), 1, bytes.size(), stream.get()) == bytes.size());
}

void ByteFile::seek(std::uint64_t offset) {
    require(fseeko(stream.get(), static_cast<off_t>(offset), SEEK_SET) == 0);
}

std::uint64_t ByteFile::position() const {
    return static_cast<std::uint64_t>(ftello(stream.get()));
}

std::uint64_t ByteFile::size() {
    const std::uint64_t before = position();
    require(fseeko(stream.get(), 0, SEEK_END) == 0);
    const std::uint64_t end = position();
    seek(before);
    return end;
}

void ByteFile::flush() {
    require(std::fflush(stream.get()) == 0);
}

void ByteFile::close() {
    require(std::fclose(stream.release()) == 0);
}

} // namespace ambilab::lab
