#pragma once

#include "measurement/materials/material.hpp"
#include "measurement/procedure/checked_session.hpp"

namespace ambilab::lab {

/// The samples of a session in situ, in a tube or in a reverberation room. Throws InputError for any other,
/// and while its takes have errors that are not accepted.
std::vector<Material> materialsOf(const CheckedSession& checked, Progress& progress);

} // namespace ambilab::lab
