#pragma once

#include "dsp/spatial/geometry.hpp"

#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace ambilab::lab {

// Far above any list or curve that people bring, and low enough for a refusal within a second or two. Empty
// rows, and empty cells at a row's end, do not count: a spreadsheet may write a million of them.
inline constexpr std::size_t mostTableColumns = 1000;
inline constexpr std::size_t mostTableRows = 300'000;
inline constexpr std::size_t mostTableCells = 4'000'000;

/// Throws InputError past those limits.
void requireTableWithinLimits(std::size_t line, std::size_t columns, std::size_t rows, std::size_t cells);

struct CsvRow {
    std::size_t line = 0;
    std::map<std::string, std::string> cells; ///< By the header's names in lower case; trimmed.
    std::shared_ptr<const std::vector<std::string>> unknownColumns;

    /// Empty if the cell is empty or the column is absent.
    [[nodiscard]] std::string text(const std::string& column) const;
    /// Throws InputError, naming the line, if the cell holds no number. `unit` may follow it; for "°" also
    /// "deg" and the like.
    [[nodiscard]] double number(const std::string& column, std::string_view unit = "") const;
};

/// The rows below the first line that names all `required` columns. Commas, semicolons or tabs separate the
/// cells. Empty rows are passed over. Throws InputError, naming the line.
///
/// Columns are also known by their usual other names, such as "elev". A notice names those that are neither
/// required nor `optional`, unless that holds `anyColumn`.
std::vector<CsvRow> parseCsv(std::string_view text, const std::vector<std::string>& required,
                             const std::vector<std::string>& optional = {});
inline constexpr auto anyColumn = "*";

/// The notice for columns that have no meaning; none for none.
void noteUnusedColumns(const std::vector<std::string>& columns);

/// A user's text as a cell that stays text: quoted where needed, and never a spreadsheet's formula.
std::string csvText(std::string_view text);

/// Six significant digits; empty for NaN.
std::string csvNumber(double value);

std::string csvLine(const std::vector<std::string>& cells);

/// From the columns azimuth and elevation.
dsp::Direction directionIn(const CsvRow& row);

} // namespace ambilab::lab
