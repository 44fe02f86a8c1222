#pragma once

#include "measurement/files/curve_header.hpp"

#include <string_view>
#include <vector>

namespace ambilab::lab {

struct NumberRow {
    std::size_t line = 0;
    std::vector<double> values; ///< Two or more.
};

/// The rows of a text file of curves, as instruments write them. A line is data if it starts with two
/// numbers; text may follow. Spaces, tabs, semicolons or commas separate; decimal commas are read. Each row
/// comes back as a frequency and the quantity: from the columns that a header names so, or else from the
/// first two. The frequencies must rise or fall throughout, and come back rising.
///
/// Throws InputError, naming the line, for a line amid the data that is neither data nor a comment.
std::vector<NumberRow> parseNumberTable(std::string_view text, CurveQuantity quantity = CurveQuantity::level);

/// The same for rows that need not start with a frequency, with all their numbers and in the order of the
/// file.
std::vector<NumberRow> parseNumberRows(std::string_view text);

} // namespace ambilab::lab
