#pragma once

#include <cstddef>

namespace ambilab::test {

/// How often operator new has been called by this thread.
std::size_t allocationsOnThisThread();

} // namespace ambilab::test
