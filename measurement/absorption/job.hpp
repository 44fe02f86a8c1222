#pragma once

#include "measurement/procedure/job.hpp"

namespace ambilab::lab {

const Job& absorptionJob();

/// An absorption session in the virtual lab, with the defaults for everything.
Session newAbsorption();

} // namespace ambilab::lab
