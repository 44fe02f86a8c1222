#pragma once

#include "measurement/procedure/step.hpp"

namespace ambilab::lab {

/// An absorption session in the virtual lab, with the defaults for everything.
Session newAbsorption();

std::vector<Step> absorptionSteps(const Session& session);

/// The session with another probe: its channels, and an input for each.
Session withProbe(Session session, Probe probe, std::optional<Metres> spacing, const dsp::Microphone& array);

} // namespace ambilab::lab
