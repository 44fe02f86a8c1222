#include "measurement/files/curve_header.hpp"

#include "dsp/core/error.hpp"

#include <QRegularExpression>
#include <QStringList>
#include <algorithm>
#include <array>

namespace ambilab::lab {
namespace {

bool isNamed(const QString& cell, const char* pattern) {
    return cell.contains(QRegularExpression(QString::fromUtf8(pattern)));
}

constexpr auto frequencyNames = R"(^(band[ _]?|cent(er|re)[ _]?)?(f|fr[eé]q\w*|k?hz)([\W_]*(in )?k?hz\W*)?$)";
constexpr auto levelNames = R"(mag|level|pegel|spl|db|gain|resp|ampl|correction|^raw$)";
constexpr auto absorptionNames = R"(alpha|α|absor|^abs\b|^a$)";
/// These may have a unit or a word in common with those above.
constexpr auto otherNames =
    R"(phas|deg|°|\brad|coher|uncert|std|tolerance|delay|linear|refl|imped|resist|react|atten|noise|thd|^(re|im|real|imag\w*)\b)";

/// The header need not be separated as the data are. Blanks count only if every word is a column's name.
QStringList cellsOfHeader(QString line) {
    line = line.toLower().remove('"').remove(QRegularExpression(R"(^[\s*#%;,/]+)"));
    for (const QChar separator : {QChar('\t'), QChar(';'), QChar(','), QChar(' ')}) {
        QStringList cells =
            separator != ' '
                ? line.split(separator)
                : line.replace(QRegularExpression(R"( +(?=[(\[]))"), "").split(' ', Qt::SkipEmptyParts);
        for (QString& cell : cells)
            cell = cell.trimmed();
        const auto isKnown = [](const QString& cell) {
            return std::ranges::any_of(std::array{frequencyNames, levelNames, absorptionNames, otherNames},
                                       [&](const char* names) { return isNamed(cell, names); });
        };
        if (cells.size() >= 2 &&
            std::ranges::any_of(cells, [](const QString& cell) { return isNamed(cell, frequencyNames); }) &&
            (separator != ' ' || std::ranges::all_of(cells, isKnown)))
            return cells;
    }
    return {};
}

} // namespace

std::optional<CurveColumns> columnsNamedIn(std::string_view line, CurveQuantity quantity) {
    constexpr std::size_t longestHeader = 4000;
    const QStringList cells = cellsOfHeader(QString::fromUtf8(QByteArrayView(line.substr(0, longestHeader))));
    if (cells.isEmpty())
        return std::nullopt;
    const bool isLevel = quantity == CurveQuantity::level;
    const auto frequency =
        std::ranges::find_if(cells, [](const QString& cell) { return isNamed(cell, frequencyNames); });
    const auto isOther = [&](const QString& cell) {
        return isNamed(cell, frequencyNames) || isNamed(cell, otherNames) ||
               isNamed(cell, isLevel ? absorptionNames : "db");
    };
    auto value = std::ranges::find_if(cells, [&](const QString& cell) {
        return isNamed(cell, isLevel ? levelNames : absorptionNames) && !isOther(cell);
    });
    // A column may also be named after its microphone or its sample.
    if (value == cells.end() && frequency + 1 != cells.end() && !isOther(frequency[1]))
        value = frequency + 1;
    if (value == cells.end())
        throw InputError("The header names the columns {:.200}, and none of them is {}.",
                         cells.join(", ").toStdString(),
                         isLevel ? tr("a level in dB") : tr("an absorption coefficient"));
    return CurveColumns{
        static_cast<std::size_t>(frequency - cells.begin()), static_cast<std::size_t>(value - cells.begin()),
        frequency->contains("khz") ? 1000.0 : 1.0, !isLevel && value->contains('%') ? 0.01 : 1.0};
}

} // namespace ambilab::lab
