#include "measurement/files/text_file.hpp"

#include "measurement/core/output_guard.hpp"
#include "measurement/core/pending_output.hpp"
#include "measurement/core/system.hpp"
#include "measurement/files/byte_file.hpp"
#include "measurement/files/sha256.hpp"

#include <QByteArrayView>
#include <QStringConverter>
#include <QStringDecoder>
#include <fmt/format.h>
#include <fmt/ranges.h>

namespace ambilab::lab {
namespace {

constexpr std::size_t pieceBytes = 1 << 16;

template <class Use>
void forEachPiece(const Path& path, Use use) {
    ByteFile file(path, ByteFile::Mode::read);
    for (std::string piece = file.read(pieceBytes); !piece.empty(); piece = file.read(pieceBytes))
        use(piece);
}

template <class Fill>
void writeWhole(const Path& path, Fill fill) {
    PendingOutput output(path);
    aboutFile(path, [&] {
        ByteFile file(output.temporary(), ByteFile::Mode::create);
        fill(file);
        file.close();
    });
    output.commit();
}

} // namespace

std::string readBytes(const Path& file) {
    std::string bytes;
    forEachPiece(file, [&](const std::string& piece) {
        bytes += piece;
        if (bytes.size() > largestTextFile)
            throw InputError("{}: The file is larger than {} MiB, the limit for text files.", file.string(),
                             largestTextFile >> 20);
    });
    return bytes;
}

std::string decodeText(std::string_view bytes) {
    const QByteArrayView view(bytes.data(), std::ssize(bytes));
    // Every table and JSON text starts with an ASCII sign, by which Qt knows UTF-16 that has no mark.
    const auto first = static_cast<char16_t>(bytes.size() < 2 ? 0 : (bytes[0] | bytes[1]) & 0x7F);
    QStringDecoder decoder(QStringConverter::encodingForData(view, first).value_or(QStringConverter::Utf8),
                           QStringConverter::Flag::Stateless);
    QString text = decoder(view);
    if (decoder.hasError())
        text = QString::fromStdString(fromWindows1252(bytes));
    text.replace("\r\r\n", "\n")
        .replace("\r\n", "\n")
        .replace('\r', '\n')
        .remove(QChar(0xFEFF))
        .remove(QChar(0x1A));
    return text.toStdString();
}

std::string readText(const Path& file) {
    return decodeText(readBytes(file));
}

void writeText(const Path& file, std::string_view text) {
    writeWhole(file, [&](ByteFile& output) { output.write(text); });
}

void copyFile(const Path& from, const Path& to) {
    requireFile(from);
    writeWhole(to, [&](ByteFile& output) {
        forEachPiece(from, [&](const std::string& piece) { output.write(piece); });
    });
}

std::string sha256Of(const Path& file) {
    Sha256 hash;
    forEachPiece(file, [&](const std::string& piece) { hash.add(piece); });
    const std::optional<Sha256::Digest> digest = hash.finish();
    if (!digest)
        throw InputError("{}: It cannot be read to its end.", file.string());
    return fmt::format("{:02x}", fmt::join(*digest, ""));
}

} // namespace ambilab::lab
