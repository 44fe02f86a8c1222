#pragma once

#include "measurement/present/table.hpp"
#include "measurement/room/survey.hpp"

#include <span>
#include <string>

namespace ambilab::lab {

// For people. Columns without any value are left out.

/// One position's values in each band.
Table roomTable(const RoomResult& result);
/// Each position's single numbers, and their mean and standard deviation.
Table positionsTable(const Survey& survey);
/// Mean ± standard deviation in each band.
Table meanTable(const Survey& survey, RoomParameters columns);
Table backgroundTable(const Survey& survey);

/// "NR 31, NC 29, 36 dB(A)"
std::string backgroundText(const Survey& survey);
/// Under which conditions the STI holds.
std::string stiConditions(const Survey& survey);

// For files. Their column names never change.

/// A row for each band of each of these positions.
Table positionsCsv(const Survey& survey, std::span<const RoomResult> positions);
/// A row for each band, with the same names for the means, and "_sd" and "_count" after them for the rest.
Table meanCsv(const Survey& survey);

} // namespace ambilab::lab
