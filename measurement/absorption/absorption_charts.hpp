#pragma once

#include "measurement/absorption/evaluate.hpp"
#include "measurement/present/chart.hpp"

namespace ambilab::lab {

/// What an absorption chart shows. The shading is that of `sample`.
struct AbsorptionView {
    const Session& session;
    const AbsorptionResult& result;
    const SampleResult& sample;
    Resolution resolution = Resolution::third;
};

/// All samples with their uncertainty, the impedance tube's curve, and in the virtual lab the truth.
Chart absorptionChart(const AbsorptionView& view);
/// The hard plate alone, which should show no absorption.
Chart plateChart(const PlateCheck& plate);
Chart methodsChart(const AbsorptionView& view);
Chart positionsChart(const AbsorptionView& view);
/// An empty chart over the bands, shaded where they cannot be trusted.
Chart shadedChart(std::string title, Axis y, const std::vector<AbsorptionBand>& bands);

/// α, with a band of ± one of its other members.
Series alphaSeries(std::string name, Ink ink, const std::vector<AbsorptionBand>& bands,
                   double AbsorptionBand::* spread = nullptr);

/// The reflection factor, and the surface impedance.
std::vector<Chart> impedanceCharts(const std::vector<AbsorptionBand>& bands);

/// The estimates for random incidence and for a reverberation room.
Chart estimatesChart(const std::vector<AbsorptionBand>& bands, SquareMetres ratedArea);
/// The fitted layer, and the estimate for random incidence.
std::vector<Chart> modelCharts(const AbsorptionView& view);

} // namespace ambilab::lab
