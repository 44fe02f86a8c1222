#pragma once

#include "measurement/register/register_entry.hpp"

namespace ambilab::lab {

// The index only saves time. It may be deleted at any moment, and nothing fails if it cannot be written.

/// Among the user's caches, so that looking at a lab's folder never writes to it.
Path indexFileOf(const Path& labFolder);

/// Empty if the file is missing or damaged, or was written by another version or in another language.
RegisterEntries readIndex(const Path& file);

void writeIndex(const Path& file, const RegisterEntries& entries);

} // namespace ambilab::lab
