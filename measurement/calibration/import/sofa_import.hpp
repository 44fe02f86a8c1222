#pragma once

#include "dsp/core/progress.hpp"
#include "measurement/calibration/import/import.hpp"
#include "measurement/core/finding.hpp"
#include "measurement/core/paths.hpp"

namespace ambilab::lab {

/// By the end of its name.
bool isSofa(const Path& file);

enum class GeometryFrom { file, request };

/// As importTakes(), for a request whose `takeList` is a SOFA file. Directions come from the file, and so
/// does the distance unless the request has one. SOFA holds the capsules' places but not their patterns; with
/// the geometry from the file, the pattern is the one that fits the responses best, and a finding says so.
Findings importSofa(ImportRequest request, GeometryFrom geometry, Progress& progress);

} // namespace ambilab::lab
