#pragma once

#include "measurement/procedure/stimulus.hpp"

namespace ambilab::lab {

/// How long the microphone listens for a balloon or a clap, beside the session's tail.
inline constexpr Seconds timeForBang{8};

/// What is played for a take of a room. For a bang, that is silence.
Stimulus roomStimulus(const Session& session, const TakeKind& kind);

} // namespace ambilab::lab
