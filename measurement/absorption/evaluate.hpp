#pragma once

#include "measurement/absorption/sample_result.hpp"

#include <optional>
#include <vector>

namespace ambilab::lab {

/// Of all samples, or of one `only`. `checked` is what checkSession() found. Throws InputError if the free
/// field or all samples are missing.
AbsorptionResult evaluateAbsorption(const Session& session, const Analyses& analyses, const Findings& checked,
                                    const std::optional<dsp::FilterMatrix>& filters, Progress& progress,
                                    std::optional<std::size_t> only = {});

/// The filter set that a session holds for the methods on W and X, if any.
std::optional<dsp::FilterMatrix> sessionFilters(const Path& folder, const Session& session);

} // namespace ambilab::lab
