#pragma once

#include "measurement/filters/sound_source.hpp"
#include "measurement/procedure/session_checks.hpp"

namespace ambilab::lab {

/// A session in memory, from one B-format response per loudspeaker, all on one time base. Throws InputError.
CheckedSession importLoudspeakers(const std::vector<Path>& files, const SoundSource& source);

} // namespace ambilab::lab
