#include "measurement/files/ixml.hpp"

#include "measurement/files/text_file.hpp"

#include <QRegularExpression>
#include <QXmlStreamReader>
#include <QXmlStreamWriter>
#include <map>

namespace ambilab::lab {
namespace {

/// Recorders write a note as it was typed, with bare ampersands and in their own code page.
QString asXml(std::string_view chunk) {
    static const QRegularExpression bareAmpersand(R"(&(?!(?:amp|lt|gt|quot|apos|#\d+|#x[[:xdigit:]]+);))");
    return QString::fromStdString(decodeText(chunk)).replace(bareAmpersand, "&amp;");
}

bool isElement(const QXmlStreamReader& xml, const char* name) {
    return xml.name().compare(QLatin1String(name), Qt::CaseInsensitive) == 0;
}

void writeTrackList(QXmlStreamWriter& out, const std::vector<std::string>& tracks) {
    out.writeStartElement("TRACK_LIST");
    out.writeTextElement("TRACK_COUNT", QString::number(tracks.size()));
    for (std::size_t n = 0; n < tracks.size(); ++n) {
        out.writeStartElement("TRACK");
        out.writeTextElement("CHANNEL_INDEX", QString::number(n + 1));
        out.writeTextElement("INTERLEAVE_INDEX", QString::number(n + 1));
        out.writeTextElement("NAME", QString::fromStdString(tracks[n]));
        out.writeEndElement();
    }
    out.writeEndElement();
}

} // namespace

Ixml parseIxml(std::string_view chunk) {
    Ixml ixml;
    std::multimap<int, std::string> byPlace;
    for (QXmlStreamReader xml(asXml(chunk)); !xml.atEnd();) {
        xml.readNext();
        if (xml.isCharacters() || xml.isEndElement())
            ixml.text += xml.isCharacters() ? xml.text().toString().toStdString() : "\n";
        if (!xml.isStartElement() || !isElement(xml, "TRACK"))
            continue;
        int place = 0;
        std::string name;
        while (xml.readNextStartElement()) {
            const bool isName = isElement(xml, "NAME");
            const bool isPlace = isElement(xml, "INTERLEAVE_INDEX");
            const QString text = xml.readElementText(QXmlStreamReader::SkipChildElements).trimmed();
            if (isName)
                name = text.toStdString();
            else if (isPlace)
                place = text.toInt();
        }
        byPlace.emplace(place, name);
    }
    for (const auto& [place, name] : byPlace)
        ixml.tracks.push_back(name);
    return ixml;
}

std::string ixmlWithNote(std::string_view note) {
    QByteArray bytes;
    QXmlStreamWriter out(&bytes);
    out.writeStartDocument();
    out.writeStartElement("BWFXML");
    out.writeTextElement("NOTE", QString::fromUtf8(QByteArrayView(note)));
    out.writeEndDocument();
    return bytes.trimmed().toStdString();
}

std::string editedIxml(std::string_view chunk, const std::vector<std::string>& tracks,
                       const std::function<std::string(const std::string&)>& edit,
                       const std::string& userText) {
    QByteArray bytes;
    QXmlStreamWriter out(&bytes);
    out.writeStartDocument();
    out.writeStartElement("BWFXML");
    QXmlStreamReader xml(asXml(chunk));
    bool hasUserText = false;
    int depth = 0;
    for (bool inRoot = xml.readNextStartElement(); inRoot && !xml.atEnd();) {
        xml.readNext();
        hasUserText = hasUserText || (xml.isStartElement() && isElement(xml, "USER"));
        if (xml.isStartElement() && isElement(xml, "TRACK_LIST")) {
            xml.skipCurrentElement();
        } else if (xml.isCharacters()) {
            out.writeCharacters(QString::fromStdString(edit(xml.text().toString().toStdString())));
        } else if (xml.isEndElement() && depth == 0) {
            inRoot = false;
        } else if (xml.isStartElement() || xml.isEndElement()) {
            depth += xml.isStartElement() ? 1 : -1;
            out.writeCurrentToken(xml);
        }
    }
    for (; depth > 0; --depth)
        out.writeEndElement();
    writeTrackList(out, tracks);
    if (!hasUserText && !userText.empty())
        out.writeTextElement("USER", QString::fromStdString(userText));
    out.writeEndDocument();
    return bytes.trimmed().toStdString();
}

} // namespace ambilab::lab
