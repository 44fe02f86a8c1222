#pragma once

#include "measurement/procedure/job.hpp"

namespace ambilab::lab {

/// A project has no takes. Its folder holds a site's sessions, and its settings the treatment plan.
const Job& projectJob();

} // namespace ambilab::lab
