#pragma once

#include "dsp/filter/filter_matrix.hpp"
#include "measurement/core/b_format.hpp"
#include "measurement/core/paths.hpp"

namespace ambilab::lab {

/// Filters on their way out.
struct ExportedFilters {
    dsp::FilterMatrix ambix;
    dsp::FilterMatrix matrix; ///< In the chosen convention.
    std::vector<std::string> inputs;
    std::vector<std::string> outputs;
    std::vector<std::string> description; ///< Short lines that can stand in any file's comments.
    Path destination; ///< Absolute: where the files will lie. Empty if no file may tell that.
    std::string serial;
    std::vector<dsp::FilterMatrix> otherRates; ///< To AmbiX.
    BFormat format = BFormat::ambix;
};

} // namespace ambilab::lab
