#include "measurement/files/format_marks.hpp"

#include "measurement/files/audio_writer.hpp"
#include "measurement/files/ixml.hpp"

#include <QRegularExpression>
#include <QStringList>
#include <algorithm>

namespace ambilab::lab {

namespace {

QString allText(const AudioTags& tags) {
    const std::string text =
        parseIxml(tags.ixml).text + "\n" + tags.comment + "\n" +
        (tags.broadcast ? tags.broadcast->description + "\n" + tags.broadcast->codingHistory : "");
    return QString::fromLatin1(text.data(), std::ssize(text));
}

/// Empty if the text has no such line.
QString valueOf(const QString& key, const QString& text) {
    return QRegularExpression(key + R"(=([^\r\n;,<&]*))", QRegularExpression::CaseInsensitiveOption)
        .match(text)
        .captured(1)
        .trimmed();
}

/// In the order of the file's channels. A mono file that names no track may end in the track's name.
QStringList tracksOf(const AudioInput& input) {
    static const QRegularExpression line(R"([a-z]TRK\d+=\s*([^\r\n]*))");
    static const QRegularExpression lastWord(
        R"((?:^|[-_. ])([A-Za-z]\w{0,2}|(?:front|back|rear)[- ](?:left|right)[- ](?:up|down))$)",
        QRegularExpression::CaseInsensitiveOption);
    QStringList names;
    for (const std::string& track : parseIxml(input.tags.ixml).tracks)
        names << QString::fromStdString(track);
    if (names.isEmpty())
        for (const QRegularExpressionMatch& match : line.globalMatch(allText(input.tags)))
            names << match.captured(1);
    if (input.channels == 1 && names.size() != 1)
        return {
            lastWord.match(QString::fromStdString(input.path.stem().string()).replace('_', ' ')).captured(1)};
    names.resize(static_cast<qsizetype>(input.channels));
    return names;
}

std::optional<BFormat> conventionOf(const AudioReader& reader, const QString& mode,
                                    const QString& firstTracks) {
    if (reader.tags().ambisonicGuid)
        return BFormat::fuma;
    for (const Name<BFormat>& name : namesOf(BFormat{}))
        if (mode.startsWith(QString::fromStdString(std::string(modeName(name.value))), Qt::CaseInsensitive))
            return name.value;
    if (firstTracks == "W Y Z X")
        return BFormat::ambix;
    if (firstTracks == "W X Y Z" || containerOf(reader.name()) == Container::amb)
        return BFormat::fuma;
    return std::nullopt;
}

} // namespace

FormatMarks marksOf(const AudioReader& reader) {
    const QString text = allText(reader.tags());
    const QString mode = valueOf("Rec Mode", text);
    static const QRegularExpression firstWord(R"(^\w+)");
    std::vector<std::string> names;
    QStringList tracks;
    for (const AudioInput& input : reader.inputs())
        for (const QString& name : tracksOf(input)) {
            names.push_back(name.toStdString());
            tracks << firstWord.match(name).captured().toUpper();
        }
    const QString firstTracks = tracks.mid(0, 4).join(' ');

    FormatMarks marks{.adaptor = reader.tags().adaptor,
                      .micPosition = valueOf("Mic Position", text).toStdString(),
                      .tracks = std::move(names)};
    if (!marks.adaptor)
        marks.format = conventionOf(reader, mode, firstTracks);
    marks.bFormat = marks.format || marks.adaptor ||
                    std::ranges::all_of(std::array{"W", "X", "Y", "Z"},
                                        [&](const char* name) { return tracks.contains(name); });
    marks.aFormat = !marks.bFormat && (mode.startsWith("Ambisonics A", Qt::CaseInsensitive) ||
                                       firstTracks == "FLU FRD BLD BRU");
    return marks;
}

AudioTags bFormatTags(const AudioTags& from, BFormat format, int order, const Path& output) {
    AudioTags tags = withTracks(from, channelNames(format, order), modeName(format));
    tags.ambisonicGuid = containerOf(output) == Container::amb && format == BFormat::fuma;
    tags.comment = fmt::format("Rec Mode={}", modeName(format));
    if (format == BFormat::ambix)
        return tags;
    const std::vector<dsp::FumaChannel> channels = channelsOf(format, order);
    Adaptor& adaptor = tags.adaptor.emplace(
        Adaptor{channels.size(), channels.size(), std::vector<double>(channels.size() * channels.size())});
    for (std::size_t n = 0; n < channels.size(); ++n)
        adaptor.gains[channels[n].acn * channels.size() + n] = 1 / channels[n].gain;
    return tags;
}

} // namespace ambilab::lab
