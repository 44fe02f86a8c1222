#pragma once

#include "measurement/procedure/job.hpp"
#include "measurement/virtual_lab/scene.hpp"

#include <vector>

namespace ambilab::lab {

const std::vector<const Job*>& allJobs();

/// Throws InputError, naming those that there are.
const Job& jobSpelled(const std::string& spelling);

/// What the virtual lab puts up for this session.
const Scene& sceneFor(const Session& session);

} // namespace ambilab::lab
