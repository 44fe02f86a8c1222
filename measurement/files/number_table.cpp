#include "measurement/files/number_table.hpp"

#include "dsp/core/units.hpp"
#include "measurement/core/notices.hpp"
#include "measurement/core/text.hpp"
#include "measurement/files/csv.hpp"

#include <QRegularExpression>
#include <algorithm>
#include <cctype>
#include <span>

namespace ambilab::lab {
namespace {

/// A number as people write it in a table of frequencies: "2k", "1.5kHz", "10 000", "10'000", "-3dB".
std::optional<double> numberInCell(const std::string& cell) {
    constexpr std::size_t longestNumber = 400;
    if (cell.size() > longestNumber)
        return std::nullopt;
    if (const std::optional<double> plain = parseNumber(cell))
        return plain;
    static const QRegularExpression thousands(R"((?<=\d)[ '\x{a0}\x{2009}\x{202f}\x{2019}](?=\d{3}(?!\d)))");
    static const QRegularExpression quantity(R"(^(.*\d)\s*(k?)(?:hz|db)?$)",
                                             QRegularExpression::CaseInsensitiveOption);
    const QRegularExpressionMatch match =
        quantity.match(QString::fromStdString(cell).trimmed().remove(thousands));
    const std::optional<double> number = parseNumber(match.captured(1).toStdString());
    return number && match.capturedLength(2) > 0 ? *number * 1000 : number;
}

struct TextLine {
    std::size_t number = 0;
    std::string text;
};

/// Those that hold more than separators, and with no blank between a number and its unit.
std::vector<TextLine> linesWithContent(std::string_view text) {
    static const QRegularExpression gap(R"((?<=\d) +(?=(?:k?hz|db|k)\b))",
                                        QRegularExpression::CaseInsensitiveOption);
    std::vector<TextLine> lines;
    for (std::size_t number = 1; !text.empty(); ++number) {
        const std::string_view line = text.substr(0, text.find('\n'));
        text.remove_prefix(std::min(line.size() + 1, text.size()));
        const std::size_t last = line.find_last_not_of(",;\t\" ");
        if (last == std::string_view::npos)
            continue;
        requireTableWithinLimits(number, 0, lines.size() + 1, 0);
        lines.push_back(
            {number, QString::fromUtf8(QByteArrayView(line.substr(0, last + 1))).remove(gap).toStdString()});
    }
    return lines;
}

/// The first few. Blanks may repeat, and a table may start in any column; any other empty cell is a missing
/// value.
std::vector<std::string> leadingCells(std::string_view line, std::string_view separators, std::size_t most) {
    std::vector<std::string> cells;
    while (cells.size() < most) {
        if (cells.empty() || separators.find(' ') != std::string_view::npos)
            line.remove_prefix(
                std::min(line.find_first_not_of(std::string(separators) + " \""), line.size()));
        if (line.empty())
            break;
        std::string& cell = cells.emplace_back(line.substr(0, line.find_first_of(separators)));
        line.remove_prefix(std::min(cell.size() + 1, line.size()));
        std::erase(cell, '"');
    }
    return cells;
}

std::vector<double> leadingNumbers(std::string_view line, std::string_view separators, std::size_t most = 2) {
    std::vector<double> values;
    for (const std::string& cell : leadingCells(line, separators, most)) {
        const std::optional<double> value = numberInCell(cell);
        if (!value)
            break;
        values.push_back(*value);
    }
    return values;
}

/// The separators that make data of the most lines. Commas come last, since they may be decimal marks.
std::string_view chooseSeparators(const std::vector<TextLine>& lines) {
    std::string_view best;
    std::ptrdiff_t most = -1;
    for (const std::string_view separators : {";", "\t", " \t", ",", ", \t"}) {
        const auto count = std::ranges::count_if(lines, [&](const TextLine& line) {
            // A comma before a blank separates; it is no decimal mark.
            const bool commaSeparates = line.text.find(", ") != std::string::npos && separators == " \t";
            return !commaSeparates && leadingNumbers(line.text, separators).size() == 2;
        });
        // "20,5 0,3" also splits at its comma, so a later candidate has to do clearly better.
        if (most <= 0 ? count > most : count > most * 2 || (separators == " \t" && count > most)) {
            most = count;
            best = separators;
        }
    }
    return best;
}

bool isSpreadsheetError(const std::string& cell) {
    static const QRegularExpression error(R"(^\s*(#[A-Z/0]+[!?]?|#+|-?nan|n/a|-?inf)\s*$)",
                                          QRegularExpression::CaseInsensitiveOption);
    return cell != "#" && error.match(QString::fromStdString(cell)).hasMatch();
}

bool isComment(const std::string& line) {
    const std::size_t start = line.find_first_not_of("\" \t");
    return line.find_first_of("*;%#", start) == start;
}

/// The lines of a file of numbers, told apart into what stands above the data, and the data.
class NumberLines {
public:
    explicit NumberLines(std::string_view text)
        : lines(linesWithContent(text)), separators(chooseSeparators(lines)) {
        const TextLine* stray = nullptr;
        for (const TextLine& line : lines) {
            const std::size_t numbers = leadingNumbers(line.text, separators).size();
            if (numbers == 2 && stray != nullptr)
                throw InputError(
                    "Line {}: \"{:.60}\" stands amid the data, but does not start with two numbers.",
                    stray->number, trimmed(stray->text));
            if (numbers == 2)
                data.push_back(&line);
            else if (data.empty())
                above.push_back(&line);
            else if (numbers == 1 || (stray == nullptr &&
                                      std::isdigit(static_cast<unsigned char>(trimmed(line.text)[0])) != 0))
                refuseAsRow(line);
            else if (stray == nullptr && !isComment(line.text))
                stray = &line;
        }
        if (data.size() < 2)
            throw InputError("There are fewer than two lines that start with two numbers.");
        if (stray != nullptr)
            notify(
                warning(codes::unusedText,
                        "The curve ends at line {}. What follows from line {} on, \"{:.60}\", is not used.",
                        data.back()->number, stray->number, trimmed(stray->text)));
    }

    /// As the nearest header above the data names them. Throws InputError for a spoilt first row.
    [[nodiscard]] CurveColumns columnsOf(CurveQuantity quantity) const {
        constexpr std::size_t mostLinesBelowHeader = 5;
        for (std::size_t below = 0; below < std::min(above.size(), mostLinesBelowHeader); ++below) {
            const TextLine& line = *above[above.size() - 1 - below];
            std::optional<CurveColumns> columns;
            try {
                columns = columnsNamedIn(line.text, quantity);
            } catch (const InputError& error) {
                throw InputError("Line {}: {}", line.number, error.what());
            }
            if (!columns)
                continue;
            for (const TextLine* between : std::span(above).last(below))
                requireHeading(*between, true);
            return *columns;
        }
        requireSoundStart();
        return {};
    }

    /// A first row with a spoilt cell must not pass for a heading.
    void requireSoundStart() const {
        if (!above.empty())
            requireHeading(*above.back(), false);
    }

    std::vector<TextLine> lines;
    std::string_view separators;
    std::vector<const TextLine*> above;
    std::vector<const TextLine*> data;

private:
    [[noreturn]] void refuseAsRow(const TextLine& line) const {
        if (leadingNumbers(line.text, separators).size() == 1)
            throw InputError("Line {}: \"{:.60}\" has one number, where two are needed.", line.number,
                             trimmed(line.text));
        throw InputError("Line {}: \"{:.60}\" looks like data, but does not start with two numbers.",
                         line.number, trimmed(line.text));
    }

    void requireHeading(const TextLine& line, bool isBelowHeader) const {
        const std::vector<std::string> cells = leadingCells(line.text, separators, mostTableColumns);
        if (cells.empty() || (isComment(line.text) && !isSpreadsheetError(cells[0])))
            return;
        if (const std::optional<double> own = numberInCell(cells[0])) {
            // A model's number does not continue the column.
            const double first = leadingNumbers(data[0]->text, separators)[0];
            const bool rises = leadingNumbers(data[1]->text, separators)[0] >= first;
            const bool isCount = cells.size() == 1 && *own == real(data.size());
            if (!isCount && (isBelowHeader || (rises ? *own < first : *own > first)))
                refuseAsRow(line);
        } else if (cells.size() >= 2 && numberInCell(cells[1]) &&
                   cells.size() == leadingCells(data[0]->text, separators, mostTableColumns).size()) {
            const bool isWord =
                std::ranges::any_of(cells[0], [](unsigned char c) { return std::isalpha(c) != 0; }) &&
                cells[0].find_first_of("0123456789") == std::string::npos && !isSpreadsheetError(cells[0]);
            if (isBelowHeader || !isWord)
                refuseAsRow(line);
            notify(warning(codes::unusedText, "Line {}, \"{:.60}\", is taken for a heading, and is not used.",
                           line.number, trimmed(line.text)));
        }
    }
};

} // namespace

std::vector<NumberRow> parseNumberRows(std::string_view text) {
    constexpr std::size_t mostNumbers = 8;
    const NumberLines table(text);
    table.requireSoundStart();
    std::vector<NumberRow> rows;
    for (const TextLine* line : table.data)
        rows.push_back({line->number, leadingNumbers(line->text, table.separators, mostNumbers)});
    return rows;
}

std::vector<NumberRow> parseNumberTable(std::string_view text, CurveQuantity quantity) {
    const NumberLines table(text);
    const CurveColumns columns = table.columnsOf(quantity);
    std::vector<NumberRow> rows;
    for (const TextLine* line : table.data) {
        const std::vector<std::string> cells =
            leadingCells(line->text, table.separators, std::max(columns.frequency, columns.value) + 1);
        const auto numberAt = [&](std::size_t column) {
            if (const std::optional<double> number =
                    column < cells.size() ? numberInCell(cells[column]) : std::nullopt)
                return *number;
            throw InputError("Line {}: Column {} holds no number.", line->number, column + 1);
        };
        // "2k" under a heading in kHz says so twice.
        const double hertz = numberAt(columns.frequency);
        const bool hasUnit = !parseNumber(cells[columns.frequency]);
        rows.push_back(
            {line->number,
             {hertz * (hasUnit ? 1 : columns.frequencyUnit), numberAt(columns.value) * columns.valueUnit}});
    }
    if (rows.front().values[0] > rows.back().values[0] && rows[0].values[0] > rows[1].values[0])
        std::ranges::reverse(rows);
    for (std::size_t n = 0; n < rows.size(); ++n) {
        const double frequency = rows[n].values[0];
        if (frequency < 0 || frequency > 1e6)
            throw InputError("Line {}: {:g} Hz is no audio frequency.", rows[n].line, frequency);
        if (n > 0 && frequency <= rows[n - 1].values[0] && rows[n].values != rows[n - 1].values)
            throw InputError(
                "Line {}: The frequencies must rise, but {:g} Hz follows {:g} Hz. Do the numbers have "
                "thousands separators?",
                rows[n].line, frequency, rows[n - 1].values[0]);
    }
    rows.erase(std::ranges::unique(rows, {}, &NumberRow::values).begin(), rows.end());
    return rows;
}

} // namespace ambilab::lab
