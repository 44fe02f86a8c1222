#pragma once

#include "measurement/procedure/job.hpp"

namespace ambilab::lab {

const Job& loudspeakerJob();

Session newLoudspeakers();

} // namespace ambilab::lab
