#pragma once

#include "dsp/calibration/array_takes.hpp"
#include "measurement/takes/take_analysis.hpp"

#include <span>
#include <vector>

namespace ambilab::lab {

/// The replaced takes of the gains, once they have been checked again. A check that has failed is not undone
/// by a good retake: the gain may have been put back only then.
std::vector<const Take*> replacedGainTakes(const Session& session);

/// Compares each later take of a gain with the first of its input. `takes` are the current ones without
/// errors.
Findings checkRepeatedPreamps(const Session& session, const std::vector<const Take*>& takes,
                              const Analyses& analyses);

/// Looks for a gain that changed between takes of the array. `array` holds those takes, aligned.
Findings checkGainsBetweenTakes(const Session& session, std::span<const Take* const> takes,
                                const dsp::ArrayTakes& array);

} // namespace ambilab::lab
