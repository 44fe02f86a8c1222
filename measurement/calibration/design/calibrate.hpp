#pragma once

#include "dsp/calibration/fitted_array.hpp"
#include "dsp/calibration/quality.hpp"
#include "dsp/calibration/whole_sphere.hpp"
#include "measurement/calibration/design/data_sheet.hpp"
#include "measurement/calibration/design/prepared_takes.hpp"
#include "measurement/calibration/design/scope.hpp"
#include "measurement/calibration/product_limits.hpp"
#include "measurement/filters/filter_set.hpp"
#include "measurement/takes/take_analysis.hpp"

#include <optional>

namespace ambilab::lab {

/// Designs the filters that the session's settings ask for. `checked` is what checkSession() found.
Calibration calibrate(const Session& session, const Analyses& analyses, const Findings& checked,
                      Progress& progress);

/// The calibration's filter set, designed anew for another sample rate. Its filters last as long.
FilterSet designAtRate(const Calibration& calibration, Hertz rate);

/// A filter set from theory alone.
FilterSet designFromTheory(const dsp::Microphone& microphone, const DesignSettings& settings, Hertz rate,
                           Celsius temperature = roomTemperature);

/// The settings that give filters of the same duration and band at another rate.
DesignSettings movedToRate(DesignSettings settings, Hertz from, Hertz to);

/// Writes the filter set, and keeps a copy in the session. Throws InputError while errors are not accepted.
void issueFilterSet(const SessionFolder& folder, FilterSet set, const Path& destination);

} // namespace ambilab::lab
