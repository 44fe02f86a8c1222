#pragma once

#include "measurement/calibration/production/recipe.hpp"
#include "measurement/procedure/measuring.hpp"
#include "measurement/virtual_lab/faults.hpp"
#include "support/places.hpp"

#include <functional>
#include <string>

namespace ambilab::test {

/// Five poses of short sweeps, with a calibrator at 94 dB and no limits.
lab::Recipe quickRecipe();

/// May change a take before it is stored.
using Mishap = std::function<void(lab::RecordedTake&)>;

/// Makes every take that a session lacks, in the virtual lab.
void measureOpenSteps(const Path& place, lab::LabFault fault = lab::LabFault::none,
                      const Mishap& mishap = {});

enum class Housing { none, typical };

/// Makes the first unit of a batch, and measures it. Without a housing it is quicker.
void measureFirstUnit(const Path& place, const lab::Recipe& recipe, const std::string& serial,
                      lab::LabFault fault = lab::LabFault::none, const Mishap& mishap = {},
                      Housing housing = Housing::none);

/// Changes a stored session.
void changeSession(const Path& place, const std::function<void(lab::Session&)>& change);

} // namespace ambilab::test
