#pragma once

#include "measurement/filters/filter_set.hpp"

namespace ambilab::lab {

/// For the microphone's owner, in plain text: how to wire, set and hold it, and how to hear it.
std::string ownersPage(const FilterSet& set, bool hasJsfx);

} // namespace ambilab::lab
