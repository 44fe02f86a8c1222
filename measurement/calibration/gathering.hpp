#pragma once

#include "dsp/calibration/array_takes.hpp"
#include "measurement/takes/take_analysis.hpp"

namespace ambilab::lab {

// From analysed takes to the spectra that the methods work on.

/// Those of `takes` in which the array heard the loudspeaker, but for the repeats after mending a cable.
std::vector<const Take*> arrayTakesAmong(std::vector<const Take*> takes);

/// The takes' windowed spectra, free of preamplifier gains and of repaired wiring faults. Not yet aligned.
dsp::ArrayTakes gatherTakes(const Session& session, std::span<const Take* const> takes,
                            const Analyses& analyses, dsp::TimeWindow window, const dsp::FrequencyGrid& grid);

/// Per bin, the mean power that the reference microphone heard; none if there is no reference.
/// Takes of it alone in the array's place are preferred to those beside the array.
std::optional<dsp::Samples> referencePower(const Session& session, const Analyses& analyses,
                                           dsp::TimeWindow window, const dsp::FrequencyGrid& grid);

/// The band that all of these takes cover.
Band commonBand(std::span<const Take* const> takes, const Analyses& analyses);

} // namespace ambilab::lab
