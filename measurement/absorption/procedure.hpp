#pragma once

#include "measurement/absorption/settings.hpp"
#include "measurement/procedure/step.hpp"

namespace ambilab::lab {

std::vector<Step> absorptionSteps(const Session& session);

/// The session with another probe: its channels, and an input for each.
Session withProbe(Session session, Probe probe, std::optional<Metres> spacing, const dsp::Microphone& array);

/// The highest position of a sample that has a take, from 1; 0 if none has.
std::size_t positionsMeasured(const Session& session, std::size_t sample);

} // namespace ambilab::lab
