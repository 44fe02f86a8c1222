#pragma once

#include "dsp/core/units.hpp"
#include "dsp/filter/filter_matrix.hpp"
#include "dsp/spatial/microphone.hpp"
#include "measurement/present/chart.hpp"

#include <vector>

namespace ambilab::lab {

/// The filters from each input to one output, over time and over frequency. Inputs beyond the microphone's
/// capsules go by their numbers.
std::vector<Chart> filterCharts(const dsp::FilterMatrix& filters, const dsp::Microphone& microphone,
                                std::size_t output, Band trusted);

/// By how much each order amplifies the capsules' own noise.
Chart whiteNoiseGainChart(const dsp::SpectrumMatrix& encoder, Band trusted);

} // namespace ambilab::lab
