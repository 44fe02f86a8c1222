#pragma once

#include "dsp/core/progress.hpp"
#include "measurement/filters/filter_set.hpp"

#include <optional>

namespace ambilab::lab {

/// The set at another rate. It is designed anew if it comes from theory, or if its session is given or lies
/// beside it and still gives the same taps. Otherwise it is resampled, and a finding says so.
FilterSet filtersAtRate(const Path& setOrWav, const FilterSet& set, Hertz rate,
                        const std::optional<Path>& session, Progress& progress);

} // namespace ambilab::lab
