#pragma once

#include "measurement/core/paths.hpp"
#include "measurement/materials/material.hpp"

namespace ambilab::lab {

// The lab's materials: one file each, in "materials" in the lab's folder. Capitals do not tell names apart.

/// By name. A notice names each file that cannot be read.
std::vector<Material> readLibrary(const Path& labFolder);

/// Throws InputError if there is none of this name.
const Material& materialNamed(const std::vector<Material>& library, const std::string& name);

/// Adds a material, or its curves to the one of that name. A curve replaces one of the same method, kind and
/// origin, and a construction or a price replaces the earlier one. Throws InputError.
void addToLibrary(const Path& labFolder, const Material& material);

/// Takes out the curves with this title. A material that has none left goes too.
void removeFromLibrary(const Path& labFolder, const std::string& name, const std::string& title);

} // namespace ambilab::lab
