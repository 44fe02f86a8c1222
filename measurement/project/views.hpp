#pragma once

#include "measurement/present/chart.hpp"
#include "measurement/present/table.hpp"
#include "measurement/project/project.hpp"

#include <string>
#include <vector>

namespace ambilab::lab {

// In these, times are those of the room in use.

/// Before, predicted and after, over the target's band.
Chart treatmentChart(const Project& project, const TreatmentPlan& plan, const Prediction& prediction);

/// The same, with a column for each octave.
Table treatmentTable(const Project& project, const TreatmentPlan& plan, const Prediction& prediction);

/// Materials, surfaces and areas, with the costs if all have a price.
Table planTable(const TreatmentPlan& plan);

/// The αs of each material in the plan, and where it comes from.
Table planMaterialsTable(const TreatmentPlan& plan);

/// The plan and the section, with what is to be treated.
std::vector<Chart> treatedOutline(const Project& project, const TreatmentPlan& plan);

/// What the plan is expected to do, in a sentence or two.
std::string outlookText(const Project& project, const Prediction& prediction);

// These two need the survey after the works, and compare the rooms as they were measured.

/// Each octave's change, and the absorption that the works have added.
Table worksTable(const Project& project, const Prediction& prediction);

/// The single numbers, against their just-noticeable differences.
Table noticeableTable(const Project& project);

/// What `treat` prints.
std::string treatmentAsJson(const Project& project, const TreatmentPlan& plan, const Prediction& prediction,
                            const Findings& findings);

} // namespace ambilab::lab
