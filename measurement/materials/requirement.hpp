#pragma once

#include "measurement/materials/rating.hpp"

namespace ambilab::lab {

// What one sample must reach. It is written, and stored, as the user types it: "class B", "αw 0.8",
// "NRC 0.75", "SAA 0.7", or a curve of αs such as "250: 0.4; 500: 0.7". Semicolons join several.

/// Throws InputError, naming the part that is none of those.
void validateRequirement(const std::string& requirement);

/// One for each part. `curve` holds αs, and a part is open unless the bands that it needs were measured.
std::vector<Criterion> requirementCriteria(const std::string& sample, const std::string& requirement,
                                           const MaterialCurve& curve);

} // namespace ambilab::lab
