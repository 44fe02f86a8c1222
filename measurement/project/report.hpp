#pragma once

#include "measurement/present/report.hpp"
#include "measurement/project/project.hpp"

namespace ambilab::lab {

/// For the client. Throws InputError for a plan that does not fit the room.
void reportProject(const Session& session, const Project& project, Report& report);

} // namespace ambilab::lab
