#pragma once

#include "measurement/absorption/evaluate.hpp"
#include "measurement/present/table.hpp"

#include <string>

// For room-acoustics programs: one row per sample, with α for random incidence in the octaves from 63 Hz to 8
// kHz. Every value lies between 0 and 1. An octave that is not trusted, or not measured, is filled from the
// fitted construction if that fits well. Otherwise it is the best that there is, and marked as not trusted;
// only 63 Hz and 8 kHz are then left empty.

namespace ambilab::lab {

/// For people: a value from the model has an asterisk, and one that is not trusted has brackets.
Table materialsTable(const AbsorptionResult& result, MetresPerSecond speed);

/// For programs: the values stay numbers, and further columns list those two kinds and give the
/// uncertainties.
std::string materialsAsCsv(const AbsorptionResult& result, MetresPerSecond speed, bool simulated);

} // namespace ambilab::lab
