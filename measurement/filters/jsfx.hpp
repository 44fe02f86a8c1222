#pragma once

#include "measurement/filters/exported_filters.hpp"

namespace ambilab::lab {

/// More would make a script that takes too long to load.
inline constexpr std::size_t mostJsfxInputs = 8;

/// Writes a JSFX that holds the first-order filters at each rate, and a track template. Returns how to load
/// them.
std::string writeForReaper(const ExportedFilters& filters, const Path& folder);

} // namespace ambilab::lab
