#pragma once

#include "measurement/present/chart.hpp"
#include "measurement/present/table.hpp"
#include "measurement/register/register_entry.hpp"

#include <string>
#include <vector>

namespace ambilab::lab {

// What the register shows of many sessions at once.

/// One row per entry. The columns' names, and the spellings in them, are for scripts and never change.
Table registerTable(const RegisterEntries& entries);

/// Per recipe, or else per microphone: how many units passed at their first calibration, and at their last. A
/// unit is a serial number, and a calibration that is incomplete does not count. Real and simulated units
/// stay apart.
Table yieldTable(const RegisterEntries& entries);

/// More curves would hide each other.
inline constexpr std::size_t mostOverlaidUnits = 100;

/// Every capsule's response, and its sensitivity, of all these calibrations. Throws InputError for none, or
/// too many.
std::vector<Chart> overlayCharts(const RegisterEntries& entries);

struct Drift {
    Table table;
    Chart chart;
};

/// Each capsule's sensitivity in all calibrations of the same serial number and microphone as `unit`. Throws
/// InputError for fewer than two.
Drift driftOf(const RegisterEntry& unit, const RegisterEntries& entries);

} // namespace ambilab::lab
