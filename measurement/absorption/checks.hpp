#pragma once

#include "measurement/takes/take_analysis.hpp"

namespace ambilab::lab {

/// The faults that show when an absorption session's takes are compared, and the advice on averaging.
Findings checkAbsorptionTakes(const Session& session, const std::vector<const Take*>& takes,
                              const Analyses& analyses);

/// How many sweeps bring the noise down to where it moves α by about 0.01, judging by a background take.
std::size_t sweepsNeeded(const TakeAnalysis& background);

} // namespace ambilab::lab
