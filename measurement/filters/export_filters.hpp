#pragma once

#include "measurement/core/b_format.hpp"
#include "measurement/filters/filter_set.hpp"
#include "measurement/filters/tools.hpp"

#include <optional>
#include <string>

namespace ambilab::lab {

/// How a preset that must name another file of the export does that.
enum class ExportPaths { absolute, relative };

struct ExportChoice {
    Tool tool = Tool::jconvolver;
    BFormat format = BFormat::ambix;
    ExportPaths paths = ExportPaths::absolute;
    /// For a tool that holds several rates. Without any, it gets the usual ones by resampling.
    std::vector<dsp::FilterMatrix> otherRates;
};

/// Writes a tool's files and a README.txt into a folder, and returns that text. Throws InputError while the
/// set has errors that are not accepted.
std::string exportFilters(const FilterSet& set, const ExportChoice& choice, const Path& folder);

/// A filter set, or anyone's packed matrix as a set that tells nothing of its origin.
FilterSet readAnyFilters(const Path& setOrWav, std::optional<std::size_t> packedInputs = {});

} // namespace ambilab::lab
