#pragma once

#include "measurement/materials/material.hpp"
#include "measurement/procedure/checked_session.hpp"
#include "measurement/project/treatment.hpp"

namespace ambilab::lab {

/// The samples of a session in situ, in a tube or in a reverberation room. Throws InputError for any other,
/// and while its takes have errors that are not accepted.
std::vector<Material> materialsOf(const CheckedSession& checked, Progress& progress);

/// What a project can plan with: the materials that its own sessions have measured, the library's, and those
/// in its plan. Of two with one name, the first counts, with any price of the other.
std::vector<Material> materialsForProject(const Path& folder, const TreatmentPlan& plan,
                                          const Path& labFolder, Progress& progress);

} // namespace ambilab::lab
