#pragma once

#include "measurement/takes/take_analysis.hpp"

namespace ambilab::lab {

/// The faults that one take shows on its own.
Findings checkTake(const Session& session, const Take& take, const TakeAnalysis& analysis);

/// The signal-to-noise ratio under the default window in the worst octave from 250 Hz to 8 kHz, over all
/// channels together. None if the noise is not known.
std::optional<Decibels> signalToNoise(const Response& response, Band covered);

/// The finding, attached to a take.
Finding about(const Take& take, Finding finding);

} // namespace ambilab::lab
