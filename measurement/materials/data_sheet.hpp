#pragma once

#include "measurement/materials/material.hpp"

namespace ambilab::lab {

/// A data sheet's αs as it is typed or pasted: a row of frequencies over a row of values, a frequency and a
/// value in each row, or just the six octaves from 125 Hz to 4 kHz. Its uncertainty is that between
/// laboratories. Throws InputError.
MaterialCurve parseDataSheet(std::string_view text);

/// A row for each material, with the columns "material", one for each octave or third octave, and perhaps
/// "price". An empty cell is a band that the material lacks. Throws InputError, naming the line.
std::vector<Material> parseMaterialTable(std::string_view text);

} // namespace ambilab::lab
