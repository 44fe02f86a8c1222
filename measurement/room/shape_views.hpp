#pragma once

#include "measurement/present/chart.hpp"
#include "measurement/present/table.hpp"
#include "measurement/room/survey.hpp"

#include <set>
#include <string>
#include <vector>

namespace ambilab::lab {

/// The plan and the section along x, with the surfaces by name and the patches that throw echoes. The
/// surfaces that `treated` names stand out.
std::vector<Chart> outlineCharts(const Survey& survey, const std::set<std::string>& treated = {});

/// Each surface's middle, the way it faces, its uncertainty and its area.
Table surfacesTable(const RoomShape& shape);

} // namespace ambilab::lab
