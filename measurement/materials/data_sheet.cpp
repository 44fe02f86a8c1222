#include "measurement/materials/data_sheet.hpp"

#include "dsp/absorption/uncertainty.hpp"
#include "dsp/room/reverberation_room.hpp"
#include "measurement/core/text.hpp"
#include "measurement/files/csv.hpp"

#include <QRegularExpression>
#include <algorithm>
#include <set>

namespace ambilab::lab {
namespace {

/// Thick absorbers with open edges reach 1.3. Every frequency is far above this.
constexpr double highestSheetAlpha = 2;
constexpr double lowestSheetFrequency = 20;
/// A sheet has some thirty bands. This keeps a wrong file from taking long.
constexpr std::size_t longestSheet = 20'000;

/// In the order of reading. "1k" and "1 kHz" are 1000. A number within a word, as in "ISO354", is none, and
/// nor is one in a comment or in a spreadsheet's "#DIV/0!".
std::vector<double> numbersIn(std::string_view text) {
    const QString words =
        QString::fromUtf8(text.data(), std::ssize(text))
            .remove(QRegularExpression(R"(#DIV/0!|^#\s.*|(?<=\d)[\x{a0}\x{202f}](?=\d{3}\b))",
                                       QRegularExpression::MultilineOption));
    // Where points mark the decimals, commas separate.
    const QRegularExpression number(
        QString("(?<![\\w.])([-−]?(?:\\d+(?:%1\\d+)?|\\.\\d+)(?:e[+-]?\\d+)?)( ?k(?:Hz)?\\b)?")
            .arg(words.contains(QRegularExpression("\\.\\d")) ? "\\." : ","),
        QRegularExpression::CaseInsensitiveOption);
    std::vector<double> numbers;
    for (const QRegularExpressionMatch& match : number.globalMatch(words))
        numbers.push_back(parseNumber(match.captured(1).replace("−", "-").toStdString()).value_or(NAN) *
                          (match.captured(2).isEmpty() ? 1 : 1000));
    return numbers;
}

void addSheetValue(MaterialCurve& curve, Hertz centre, double alpha) {
    curve.bands.insert(std::ranges::upper_bound(curve.bands, centre, {}, &MaterialBand::frequency),
                       {centre, alpha, dsp::coverageFactor * dsp::scatterBetweenLaboratories(alpha, centre)});
    curve.inOctaves = curve.inOctaves && isOctaveCentre(centre);
}

/// The columns that are headed as "125", "1 kHz", "2k" or "alpha_500", by their bands.
std::map<Hertz, std::string> bandColumnsOf(const CsvRow& row) {
    const QRegularExpression symbol("^(?:alpha|α|a)[ _]?s?[ _]?");
    std::map<Hertz, std::string> columns;
    for (const auto& [name, cell] : row.cells)
        if (const auto centre = thirdOctaveIn(QString::fromStdString(name).remove(symbol).toStdString());
            centre && !columns.emplace(*centre, name).second)
            throw InputError("Two columns are for {:g} Hz.", centre->value);
    return columns;
}

} // namespace

MaterialCurve parseDataSheet(std::string_view text) {
    if (text.size() > longestSheet)
        throw InputError("This is too long for a data sheet. Give only its frequencies and their αs.");
    std::vector<double> frequencies;
    std::vector<double> values;
    for (const double number : numbersIn(text)) {
        if (!(number >= 0 && (number <= highestSheetAlpha || number >= lowestSheetFrequency)))
            throw InputError(
                "{:g} is neither a frequency nor an absorption coefficient. Give αs from 0 to about "
                "1, and not in per cent.",
                number);
        (number <= highestSheetAlpha ? values : frequencies).push_back(number);
    }
    if (frequencies.empty() && values.size() == 6)
        frequencies = {125, 250, 500, 1000, 2000, 4000};
    if (values.size() < 2 || values.size() != frequencies.size())
        throw InputError("The data sheet has {} frequencies and {} values of αs. Give one value for each "
                         "frequency, or the six octaves from 125 Hz to 4 kHz, and no other numbers.",
                         frequencies.size(), values.size());

    MaterialCurve curve{.inOctaves = true};
    for (std::size_t n = 0; n < values.size(); ++n) {
        const Hertz centre = thirdOctaveNamed(frequencies[n]);
        if (curve.at(centre) != nullptr)
            throw InputError("The data sheet has {:g} Hz twice.", centre.value);
        addSheetValue(curve, centre, values[n]);
    }
    return curve;
}

std::vector<Material> parseMaterialTable(std::string_view text) {
    constexpr std::size_t mostMaterials = 5000;
    const std::vector<CsvRow> rows = parseCsv(text, {"material"}, {anyColumn});
    requireRange("The number of materials", real(rows.size()), 1, mostMaterials);
    std::vector<Material> materials;
    std::set<std::string> names;
    for (const CsvRow& row : rows) {
        Material& material = materials.emplace_back(
            Material{.name = row.text("material"),
                     .curves = {{.inOctaves = true, .simulated = row.text("simulated") == "1"}}});
        if (material.name.empty() || !names.insert(lowerCase(material.name)).second)
            throw InputError(
                "Line {}: Every material needs a name of its own; \"{}\" is empty or used twice.", row.line,
                material.name);
        for (const auto& [centre, column] : bandColumnsOf(row)) {
            if (row.text(column).empty())
                continue;
            const double alpha = row.number(column);
            if (alpha < 0 || alpha > highestSheetAlpha)
                throw InputError("Line {}: {:g} is no absorption coefficient. Give αs from 0 to about 1, and "
                                 "not in per cent.",
                                 row.line, alpha);
            addSheetValue(material.curves.front(), centre, alpha);
        }
        if (!row.text("price").empty())
            requireRange(tr("Line {}: The price", row.line), material.price.emplace(row.number("price")), 0,
                         1e9);
    }
    return materials;
}

} // namespace ambilab::lab
