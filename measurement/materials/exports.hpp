#pragma once

#include "measurement/materials/material.hpp"

#include <span>

namespace ambilab::lab {

enum class MaterialFormat { odeon, catt, iSimpa, octaves, impedance };

constexpr auto namesOf(MaterialFormat) {
    using enum MaterialFormat;
    return std::to_array<Name<MaterialFormat>>({{odeon, "odeon", translatable("ODEON")},
                                                {catt, "catt", translatable("CATT-Acoustic")},
                                                {iSimpa, "i-simpa", translatable("I-Simpa")},
                                                {octaves, "csv", translatable("CSV: αs in octaves")},
                                                {impedance, "impedance", translatable("CSV: impedance")}});
}

/// ".li8"
std::string endingOf(MaterialFormat format);

/// The bytes of a file with these materials. Simulation programs get Paris's α where a material has it, and
/// else αs, limited to 1. A notice names each material that lacks what the format needs. Throws InputError if
/// all do.
std::string exportMaterials(std::span<const Material> materials, MaterialFormat format);

} // namespace ambilab::lab
