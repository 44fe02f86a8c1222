#pragma once

#include "measurement/present/report.hpp"
#include "measurement/reverberation_room/evaluate.hpp"

namespace ambilab::lab {

/// For programs: frequency_hz, alpha_s, uncertainty, and what they come from.
std::string reverberationAsCsv(const Session& session, const ReverberationResult& result);

/// For people: the two times, the result with its uncertainty, and αp at each octave's centre.
Table reverberationTable(const Session& session, const ReverberationResult& result);

Chart reverberationChart(const Session& session, const ReverberationResult& result);

/// The mean time of each state.
Chart reverberationTimesChart(const ReverberationResult& result);

void reportReverberationRoom(const Session& session, Report& report);

} // namespace ambilab::lab
