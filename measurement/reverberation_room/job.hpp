#pragma once

#include "measurement/procedure/job.hpp"

namespace ambilab::lab {

/// Its sessions have no takes. They hold the times of two surveys or tables.
const Job& reverberationRoomJob();

} // namespace ambilab::lab
