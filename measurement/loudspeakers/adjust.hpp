#pragma once

#include "dsp/loudspeakers/decoder.hpp"
#include "measurement/filters/sound_source.hpp"
#include "measurement/loudspeakers/settings.hpp"
#include "measurement/present/table.hpp"
#include "measurement/procedure/session_checks.hpp"

#include <optional>
#include <vector>

namespace ambilab::lab {

/// What the loudspeakers were found to be, and the filters that make up for it.
struct Adjustment {
    dsp::Layout found; ///< The distances' differences are measured; their mean is as the layout meant it.
    dsp::HeardLayout before;
    std::optional<dsp::HeardLayout> after; ///< From the take through the filters.
    dsp::FilterMatrix inverses;
    Findings findings;
};

/// Throws InputError if the take is missing, or a loudspeaker is silent in it.
Adjustment adjustLoudspeakers(const CheckedSession& checked);

Table adjustmentTable(const Adjustment& adjustment);

inline constexpr auto adjustedLayoutName = "adjusted-layout.csv";

/// A folder with the layout as found, the inverse filters, and the packed matrix from AmbiX to the
/// loudspeakers for this shelf. Throws InputError while errors are not accepted.
void writeAdjustedDecoder(const Path& folder, const Adjustment& adjustment, const dsp::Shelf& shelf);
dsp::Decoder readAdjustedDecoder(const Path& folder);

} // namespace ambilab::lab
