#include "measurement/files/csv.hpp"

#include "measurement/core/names.hpp"
#include "measurement/core/notices.hpp"
#include "measurement/core/text.hpp"

#include <algorithm>
#include <cmath>
#include <fmt/format.h>
#include <regex>

namespace ambilab::lab {
namespace {

struct Record {
    std::size_t line = 0;
    std::vector<std::string> cells;
    bool openQuote = false;
};

/// Reads the record at the start of `rest` (RFC 4180) and removes it from there. It has no empty cells at its
/// end.
Record takeRecord(std::string_view& rest, char separator, std::size_t& line) {
    Record record{line};
    std::size_t column = 0;
    std::string cell;
    bool isBlank = true;
    const auto endCell = [&] {
        if (std::string text = isBlank ? "" : trimmed(cell); !text.empty()) {
            requireTableWithinLimits(record.line, column + 1, 0, 0);
            record.cells.resize(column);
            record.cells.push_back(std::move(text));
        }
        ++column;
        cell.clear();
        isBlank = true;
    };
    std::size_t at = 0;
    for (; at < rest.size(); ++at) {
        const char c = rest[at];
        line += c == '\n' ? 1 : 0;
        if (c == '"' && record.openQuote && (at + 1 == rest.size() || rest[at + 1] != '"')) {
            record.openQuote = false;
        } else if (c == '"' && !record.openQuote && isBlank) {
            record.openQuote = true;
        } else if (c == separator && !record.openQuote) {
            endCell();
        } else if (c == '\n' && !record.openQuote) {
            break;
        } else {
            cell += c;
            isBlank = isBlank && c == ' ';
            at += c == '"' && record.openQuote ? 1 : 0;
        }
    }
    endCell();
    rest.remove_prefix(std::min(at + 1, rest.size()));
    return record;
}

/// "Gain (dB)" is gain_db. Degrees and metres go without saying.
std::string plainColumnName(const std::string& name) {
    static const std::regex gap(R"((?:[ ()\[\]_]|°)+)");
    static const std::regex usualUnit("(_deg|_degrees|_m)?_?$");
    return name.size() < 100
               ? std::regex_replace(std::regex_replace(lowerCase(name), gap, "_"), usualUnit, "")
               : name;
}

/// Gives each known column its own name, if the header has it under another.
std::vector<std::string> withUsualNames(std::vector<std::string> names,
                                        const std::vector<std::string>& known) {
    static const std::multimap<std::string, std::string> others{{"azimuth", "az"},
                                                                {"azimuth", "azi"},
                                                                {"azimuth", "azim"},
                                                                {"azimuth", "azimut"},
                                                                {"elevation", "el"},
                                                                {"elevation", "ele"},
                                                                {"elevation", "elev"},
                                                                {"distance", "dist"},
                                                                {"distance", "radius"},
                                                                {"distance", "r"},
                                                                {"gain_db", "level_db"},
                                                                {"gain_db", "db"},
                                                                {"name", "label"},
                                                                {"file", "filename"},
                                                                {"file", "file_name"},
                                                                {"file", "path"},
                                                                {"channel", "ch"},
                                                                {"channel", "chan"},
                                                                {"response", "ir"},
                                                                {"time_ms", "delay_ms"},
                                                                {"frequency_hz", "frequency"},
                                                                {"frequency_hz", "freq_hz"},
                                                                {"frequency_hz", "f_hz"},
                                                                {"frequency_hz", "band_hz"},
                                                                {"frequency_hz", "freq"},
                                                                {"frequency_hz", "hz"}};
    std::ranges::transform(names, names.begin(), plainColumnName);
    for (const std::string& column : known)
        std::ranges::replace(names, plainColumnName(column), column);
    for (const auto& [usual, other] : others)
        if (std::ranges::count(known, usual) > 0 && std::ranges::count(names, usual) == 0)
            std::ranges::replace(names, other, usual);
    return names;
}

std::vector<CsvRow> readRows(std::string_view rest, char separator, std::size_t line,
                             const std::vector<std::string>& header, const std::vector<std::string>& names,
                             const std::vector<std::string>& unknown, std::size_t headerWidth) {
    const auto unknownColumns = std::make_shared<const std::vector<std::string>>(unknown);
    for (const std::string& name : names)
        if (!name.empty() && std::ranges::count(names, name) > 1)
            throw InputError("The header names the column \"{}\" twice.", name);
    std::vector<CsvRow> rows;
    while (!rest.empty()) {
        const Record record = takeRecord(rest, separator, line);
        if (record.openQuote)
            throw InputError("Line {}: A quotation mark is not closed.", record.line);
        if (record.cells.empty() || record.cells == header)
            continue;
        requireTableWithinLimits(record.line, 0, rows.size() + 1, (rows.size() + 1) * names.size());
        if (record.cells.size() > std::max(names.size(), headerWidth))
            throw InputError(
                "Line {}: It has more cells than the header. Is a decimal comma or a name with a "
                "comma in need of quotation marks?",
                record.line);
        CsvRow& row = rows.emplace_back(CsvRow{record.line, {}, unknownColumns});
        for (std::size_t n = 0; n < names.size(); ++n)
            if (!names[n].empty())
                row.cells[names[n]] = n < record.cells.size() ? record.cells[n] : "";
    }
    return rows;
}

} // namespace

void requireTableWithinLimits(std::size_t line, std::size_t columns, std::size_t rows, std::size_t cells) {
    if (columns > mostTableColumns || rows > mostTableRows || cells > mostTableCells)
        throw InputError(
            "Line {}: The table is too large. It may have {} columns, {} rows, and {} million cells in all.",
            line, mostTableColumns, mostTableRows, mostTableCells / 1'000'000);
}

std::string CsvRow::text(const std::string& column) const {
    // A column that is there under another unit must not pass for an absent one.
    const std::string stem = column.substr(0, column.find('_'));
    if (!cells.contains(column) && unknownColumns)
        for (const std::string& name : *unknownColumns)
            if (name == stem || name.starts_with(stem + "_"))
                throw InputError(R"(Line {}: The column "{}" is not known. Is "{}" meant?)", line, name,
                                 column);
    const auto cell = cells.find(column);
    return cell == cells.end() ? "" : cell->second;
}

double CsvRow::number(const std::string& column, std::string_view unit) const {
    const std::string cell = text(column);
    if (cell.empty())
        throw InputError("Line {}: The {} is missing.", line, column);
    const std::string lower = lowerCase(cell);
    for (const std::string& ending : unit == "°" ? std::vector<std::string>{"", "°", "º", "deg", "degrees"}
                                                 : std::vector<std::string>{"", lowerCase(unit)})
        if (const auto value = lower.ends_with(ending)
                                   ? parseNumber(lower.substr(0, lower.size() - ending.size()))
                                   : std::nullopt)
            return *value;
    throw InputError("Line {}: The {} \"{}\" is not a number.", line, column, cell);
}

std::vector<CsvRow> parseCsv(std::string_view text, const std::vector<std::string>& required,
                             const std::vector<std::string>& optional) {
    constexpr std::size_t mostTitleLines = 50;
    std::vector<std::string> known = required;
    known.insert(known.end(), optional.begin(), optional.end());
    for (std::size_t line = 1; !text.empty() && line <= mostTitleLines; ++line) {
        const std::string_view candidate = text.substr(0, text.find('\n'));
        text.remove_prefix(std::min(candidate.size() + 1, text.size()));
        for (const char separator : {',', ';', '\t'}) {
            std::string_view rest = candidate;
            std::size_t unused = 0;
            const std::vector<std::string> header = takeRecord(rest, separator, unused).cells;
            const std::vector<std::string> names = withUsualNames(header, known);
            if (!std::ranges::all_of(
                    required, [&](const std::string& name) { return std::ranges::count(names, name) > 0; }))
                continue;
            std::vector<std::string> unknown = names;
            std::erase_if(unknown, [&](const std::string& name) {
                return name.empty() || std::ranges::count(known, name) > 0;
            });
            // Columns without a name may hold remarks.
            const std::size_t width =
                header.size() + (candidate.size() - 1 - candidate.find_last_not_of(separator));
            std::vector<CsvRow> rows = readRows(text, separator, line + 1, header, names, unknown, width);
            if (std::ranges::count(known, anyColumn) == 0)
                noteUnusedColumns(unknown);
            return rows;
        }
    }
    throw InputError("There is no header row with the columns {}.", listed(required));
}

void noteUnusedColumns(const std::vector<std::string>& columns) {
    if (!columns.empty())
        notify(warning(codes::unusedText, "These columns have no meaning here, and are not used: {:.300}.",
                       listed(columns)));
}

std::string csvText(std::string_view text) {
    const bool formula =
        !text.empty() && std::string_view("=+-@\t\r").find(text.front()) != std::string_view::npos;
    std::string cell = formula ? "'" : "";
    for (const char c : text)
        cell.append(c == '"' ? 2 : 1, c);
    return cell.find_first_of(",;\"\n\r") == std::string::npos ? cell : '"' + cell + '"';
}

std::string csvNumber(double value) {
    return std::isfinite(value) ? fmt::format("{:.6g}", value) : "";
}

std::string csvLine(const std::vector<std::string>& cells) {
    std::string line;
    for (std::size_t n = 0; n < cells.size(); ++n)
        line.append(n == 0 ? "" : ",").append(cells[n]);
    return line + '\n';
}

dsp::Direction directionIn(const CsvRow& row) {
    const dsp::Direction direction{Degrees{row.number("azimuth", "°")},
                                   Degrees{row.number("elevation", "°")}};
    requireRange(tr("Line {}: The azimuth", row.line), direction.azimuth.value, -360, 360, "°");
    requireRange(tr("Line {}: The elevation", row.line), direction.elevation.value, -90, 90, "°");
    return direction;
}

} // namespace ambilab::lab
