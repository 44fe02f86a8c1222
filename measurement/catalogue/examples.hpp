#pragma once

#include "measurement/procedure/job.hpp"

namespace ambilab::lab {

/// The folder of a finished, simulated calibration, absorption measurement or project, within `labFolder`. It
/// is an ordinary session that the user may change, and is made only if it is not there.
Path exampleOf(const Job& job, const Path& labFolder, Progress& progress);

} // namespace ambilab::lab
