#pragma once

#include "measurement/present/report.hpp"
#include "measurement/tube/evaluate.hpp"

namespace ambilab::lab {

/// With the criteria of a valid measurement, and what the user requires of each sample.
Evaluation evaluationOf(const Session& session, const TubeResult& result, const ReportSettings& limits);

void reportTube(const CheckedSession& checked, Report& report, Progress& progress);

/// With the columns of an in-situ result.
std::string tubeAsCsv(const Session& session, const TubeResult& result, Resolution resolution);

/// All samples with their uncertainty, and in the virtual lab the truth. The shading is that of `shown`.
Chart tubeChart(const Session& session, const TubeResult& result, const TubeSampleResult& shown,
                Resolution resolution = Resolution::third);

/// The reflection factor and the impedance, and then the estimates for a diffuse field.
std::vector<Chart> tubeDetailCharts(const Session& session, const std::vector<AbsorptionBand>& bands);

/// Each specimen in each tube.
Chart specimensChart(const Session& session, const TubeSampleResult& sample);

/// One take's coherence, and the level between its channels.
std::vector<Chart> transferCharts(const TubeReader& reader, const Take& take);

/// A sample's third octaves, with the reflection factor, the impedance and the estimates.
Table tubeTable(const TubeSampleResult& sample);

/// Sentences on what the estimates and ratings rest on.
std::string estimatesText(const TubeSampleResult& sample);

} // namespace ambilab::lab
