#pragma once

#include "measurement/procedure/step.hpp"
#include "measurement/takes/preamp_gains.hpp"

#include <optional>
#include <vector>

namespace ambilab::lab {

// The reference microphone in a sound calibrator. On its own input that gives the scale in pascals; on a
// capsule's input too, it gives the gain of the one against the other.

/// What rms pressure a level in dB SPL stands for.
double pascalsOf(Decibels soundLevel);
Decibels soundLevelOf(double pascals);

/// Whether the session has calibrator steps: it needs a level and a reference microphone.
bool usesCalibrator(const Session& session);

void addCalibratorSteps(const Session& session, std::vector<Step>& steps);

/// The take of the reference on its own input, once more.
Step closingCalibratorStep(const Session& session);

/// What the reference's input gives for one pascal at 1 kHz, as a share of full scale. None without a sound
/// take.
std::optional<double> referenceScale(const Session& session, const Analyses& analyses);

/// The gain of the reference's input against the mean of the capsules'. None without both sound takes.
std::optional<Decibels> calibratedReferenceGain(const Session& session, const Analyses& analyses,
                                                const PreampGains& gains);

/// The tone's rms in a take on the reference's own input. None for any other take, and for a faulty one.
std::optional<double> toneOnOwnInput(const Session& session, const Take& take, const Analyses& analyses);

} // namespace ambilab::lab
