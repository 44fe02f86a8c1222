#pragma once

#include <optional>
#include <string_view>

namespace ambilab::lab {

/// What a curve gives over frequency.
enum class CurveQuantity { level, absorption };

/// Where a curve's two numbers stand in a row, and the factors that bring them to hertz and to a plain value.
struct CurveColumns {
    std::size_t frequency = 0;
    std::size_t value = 1;
    double frequencyUnit = 1;
    double valueUnit = 1;
};

/// None if the line does not name the columns of a curve. Throws InputError if it does, and the quantity is
/// not among them.
std::optional<CurveColumns> columnsNamedIn(std::string_view line, CurveQuantity quantity);

} // namespace ambilab::lab
