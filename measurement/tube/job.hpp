#pragma once

#include "measurement/procedure/job.hpp"

namespace ambilab::lab {

const Job& tubeJob();

/// In the virtual lab, with the defaults for everything.
Session newTubeSession();

} // namespace ambilab::lab
