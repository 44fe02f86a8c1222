#pragma once

#include "measurement/present/chart.hpp"
#include "measurement/room/survey.hpp"

#include <vector>

namespace ambilab::lab {

/// Each band's decay curve; of third octaves, those at the octaves' centres.
Chart decayChart(const std::vector<dsp::RoomBand>& bands);

/// One position's EDT and decay times. Those from a short range have marks of their own.
Chart timesChart(const RoomResult& result);

/// How far each band decays, against what each decay time needs, with advice.
Chart rangeChart(const std::vector<dsp::RoomBand>& bands);

/// Every position, and the mean ± standard deviation. The reverberation time has its target.
Chart overlayChart(const Survey& survey, const RoomParameter& parameter);

/// Draws the limits as a band, or as a line where there is only one.
void addTarget(const RoomSettings& settings, Chart& chart);

/// A curve over the building octaves.
Series overOctaves(Series series, const dsp::PerOctave<Seconds>& times);

/// The background's octaves, and the NR curve that they touch.
Chart backgroundChart(const Survey& survey);

/// The sources and receivers that have places, on the plan if there is one. Their ids count through the
/// sources, and then the receivers.
Chart planChart(const RoomSettings& settings, const std::shared_ptr<const std::string>& picture);
Chart planChart(const Survey& survey);

} // namespace ambilab::lab
