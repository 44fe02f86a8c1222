#pragma once

#include "dsp/signal/magnitude_curve.hpp"
#include "measurement/calibration/design/calibration.hpp"
#include "measurement/takes/take_analysis.hpp"

#include <optional>
#include <vector>

namespace ambilab::lab {

/// `calibration` is complete but for its data sheet.
DataSheet dataSheetOf(const Session& session, const Analyses& analyses, const Calibration& calibration);

/// Queries the figures that no real microphone and rig would give.
Findings checkDataSheet(const DataSheet& sheet);

/// The geometric mean of the capsules' sensitivities, in mV/Pa.
std::optional<double> meanSensitivityOf(const DataSheet& sheet);

} // namespace ambilab::lab
