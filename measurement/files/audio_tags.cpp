#include "measurement/files/audio_tags.hpp"

#include "measurement/core/text.hpp"
#include "measurement/files/audio_chunks.hpp"
#include "measurement/files/ixml.hpp"

#include <QRegularExpression>
#include <QRegularExpressionMatch>
#include <QString>
#include <array>
#include <bit>
#include <cmath>
#include <fmt/format.h>

namespace ambilab::lab {

namespace {

constexpr std::size_t longestDescription = 256;
constexpr std::string_view simulatedNote = "Simulated in the virtual lab of ambilab";

constexpr std::string_view adaptorUuid("\x1a\xd3\x18\xc3\x00\xe5\x55\x76\xbe\x2d\x0d\xca\x24\x60\xbc\x89",
                                       16);

// Tags are read as Latin-1, which carries any bytes through unchanged.
QString tagText(const std::string& bytes) {
    return QString::fromLatin1(bytes.data(), std::ssize(bytes));
}

/// Lines such as "zTRK1=FLU"; the first letter is the maker's.
const QRegularExpression& trackLine() {
    static const QRegularExpression line(R"(([a-z]TRK)(\d+)=([^\r\n<&]*))");
    return line;
}

std::string withTrackLines(const std::string& bytes, const std::vector<std::string>& names,
                           std::string_view mode) {
    const QString text = tagText(bytes);
    QString result;
    qsizetype copied = 0;
    std::size_t track = 0;
    // The lines count the recorder's inputs, which need not start at 1, so they are renamed in their order.
    for (const QRegularExpressionMatch& match : trackLine().globalMatch(text)) {
        result += text.mid(copied, match.capturedStart(3) - copied) +
                  (track < names.size() ? tagText(names[track]) : QString());
        copied = match.capturedEnd(3);
        ++track;
    }
    static const QRegularExpression recordingMode(R"(Rec Mode=[^\r\n;,<&]*)");
    return result.append(text.mid(copied))
        .replace(recordingMode, "Rec Mode=" + tagText(std::string(mode)))
        .toLatin1()
        .toStdString();
}

} // namespace

AudioTags simulatedTags() {
    return {.ixml = ixmlWithNote(simulatedNote)};
}

bool marksSimulated(const AudioTags& tags) {
    return tags.ixml.find(simulatedNote) != std::string::npos;
}

AudioTags withTracks(AudioTags tags, const std::vector<std::string>& names, std::string_view mode) {
    if (tags.broadcast) {
        tags.broadcast->description =
            withTrackLines(tags.broadcast->description, names, mode).substr(0, longestDescription);
        tags.broadcast->codingHistory = withTrackLines(tags.broadcast->codingHistory, {}, mode);
    }
    // The names alone do not tell SN3D from N3D.
    const bool needsMode = parseIxml(tags.ixml).text.find("Rec Mode=") == std::string::npos &&
                           !names.empty() && !names.front().empty();
    return {tags.broadcast,
            editedIxml(
                tags.ixml, names, [&](const std::string& text) { return withTrackLines(text, names, mode); },
                needsMode ? fmt::format("Rec Mode={}", mode) : "")};
}

std::string inputsAsInfoList(std::size_t inputs) {
    std::string number = std::to_string(inputs);
    number.resize(4);
    return "INFOIKEY" + asBytes(number.size(), 4) + number;
}

std::optional<std::size_t> inputsInInfoList(std::string_view list) {
    const std::size_t key = list.find("IKEY");
    if (!list.starts_with("INFO") || key == std::string_view::npos || key + 8 >= list.size())
        return std::nullopt;
    const std::string_view text = list.substr(key + 8, static_cast<unsigned char>(list[key + 4]));
    const std::optional<double> number = parseNumber(text.substr(0, text.find('\0')));
    if (!number || *number < 1 || *number > 256 || *number != std::floor(*number))
        return std::nullopt;
    return static_cast<std::size_t>(*number);
}

std::string adaptorAsChunk(const Adaptor& adaptor) {
    std::string chunk =
        std::string(adaptorUuid) + asBytes(adaptor.rows, 4, true) + asBytes(adaptor.columns, 4, true);
    for (const double gain : adaptor.gains)
        chunk += asBytes(std::bit_cast<std::uint32_t>(static_cast<float>(gain)), 4, true);
    return chunk;
}

std::optional<Adaptor> adaptorInChunk(std::string_view chunk) {
    if (!chunk.starts_with(adaptorUuid))
        return std::nullopt;
    chunk.remove_prefix(adaptorUuid.size());
    // The numbers have the byte order of the samples. No matrix has 65536 rows, so its first bytes tell.
    const bool bigEndian = chunk.starts_with(std::string_view("\0\0", 2));
    const auto word = [&](std::size_t n) {
        return static_cast<std::uint32_t>(
            unsignedIn(chunk.substr(std::min(4 * n, chunk.size()), 4), bigEndian));
    };
    Adaptor adaptor{word(0), word(1)};
    if (adaptor.rows == 0 || adaptor.columns == 0 || (adaptor.rows * adaptor.columns + 2) > chunk.size() / 4)
        throw InputError("Its AmbiX adaptor matrix is broken.");
    for (std::size_t n = 0; n < adaptor.rows * adaptor.columns; ++n)
        if (!std::isfinite(adaptor.gains.emplace_back(std::bit_cast<float>(word(n + 2)))))
            throw InputError("Its AmbiX adaptor matrix is broken.");
    return adaptor;
}

} // namespace ambilab::lab
