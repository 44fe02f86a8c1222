#pragma once

#include "measurement/session/session.hpp"
#include "support/places.hpp"

namespace ambilab::test {

/// Makes a session, and goes through every step of it in the virtual lab.
void measureWhole(const Path& place, const lab::Session& session);

} // namespace ambilab::test
