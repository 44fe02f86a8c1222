#pragma once

#include "measurement/absorption/as_material.hpp"
#include "measurement/absorption/sample_result.hpp"
#include "measurement/present/table.hpp"

namespace ambilab::lab {

/// One sample's rows in a table of bands.
struct SampleBands {
    std::string name;
    std::vector<AbsorptionBand> bands;
    std::size_t positions = 1;
    Degrees incidence;
    std::optional<dsp::Reaction> reaction;
};

/// One row per band and sample: frequency_hz, alpha, then the rest of AbsorptionBand and the sample's name.
std::string absorptionAsCsv(const std::vector<SampleBands>& samples, bool simulated);
std::string absorptionAsCsv(const AbsorptionResult& result, Resolution resolution, bool simulated);

/// "normal incidence", or "30° incidence".
std::string incidenceText(const dsp::SurfaceGeometry& geometry);

/// α of each sample, with untrusted values in brackets.
Table octaveTable(const AbsorptionResult& result);
/// The same, with the trusted range and the fitted construction.
Table samplesTable(const AbsorptionResult& result);
/// αp, αw, the class, NRC and SAA of each sample.
Table ratingsTable(const AbsorptionResult& result);

/// "200 Hz to 10 kHz", by the bands' nominal centres.
std::string rangeText(Band range);
/// Every trusted range, as "200 Hz to 630 Hz and 1 kHz to 10 kHz"; or "no band".
std::string trustedText(std::span<const AbsorptionBand> thirds);
/// Why the other bands are not; empty if there are none.
std::string untrustedText(std::span<const AbsorptionBand> thirds);
/// Sentences on the reaction that α rests on, and on what the user could add.
std::string reactionText(const SampleResult& sample);
/// "locally reacting", "extended reaction" or "reaction not known".
std::string reactionName(const SampleResult& sample);

inline constexpr auto ratingsNote = translatable(
    "Ratings are defined for αs from a reverberation room. These are estimated from the measured impedance "
    "by Thomasson's model of such a room's sample, and are no substitute for that measurement.");

} // namespace ambilab::lab
