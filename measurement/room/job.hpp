#pragma once

#include "measurement/procedure/job.hpp"

namespace ambilab::lab {

const Job& roomJob();

Session newRoom();

} // namespace ambilab::lab
