#pragma once

#include "measurement/calibration/design/unit_checks.hpp"
#include "measurement/takes/take_analysis.hpp"

namespace ambilab::lab {

/// An automatic window, made long enough for the bass if the sweep has any and the room leaves it alone.
dsp::TimeWindow lengthenedForBass(dsp::TimeWindow window, std::span<const Take* const> takes,
                                  const Analyses& analyses, Band covered);

/// From where up the loudspeaker stands clear of the noise, and of what the window spills from above. With
/// `moreNoise`, from where it would if the noise were that much stronger.
Hertz lowestHeard(std::span<const Take* const> takes, const Analyses& analyses, dsp::TimeWindow window,
                  const dsp::FrequencyGrid& grid, Band covered, Decibels moreNoise = {});

/// Where a reflection keeps the window from the bass below `windowed`, the capsules are compared there with
/// the room's sound included. Raises their bass mismatch to what that shows, and returns how far down it
/// reaches.
Hertz judgeBassInRoom(const Session& session, std::span<const Take* const> takes, const Analyses& analyses,
                      Hertz windowed, std::span<CapsuleCondition> capsules);

/// The shortest sweep, of 2 to 5 s, that costs neither accuracy nor bass. The takes' sweeps had the energy of
/// one that lasts `played`.
Seconds shortestSweepFor(std::span<const Take* const> takes, const Analyses& analyses, Seconds played);

/// How far the capsules' phase lies from the reference's, where both are close to flat. None without one.
std::optional<Degrees> phaseAgainstReference(const Session& session, const Analyses& analyses,
                                             dsp::TimeWindow window, const dsp::FrequencyGrid& grid);

} // namespace ambilab::lab
