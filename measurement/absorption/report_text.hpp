#pragma once

#include "measurement/absorption/sample_result.hpp"
#include "measurement/present/table.hpp"

namespace ambilab::lab {

/// One row per band and sample: frequency_hz, alpha, then the rest of AbsorptionBand and the sample's name.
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
std::string trustedText(const SampleResult& sample);
/// Why the other bands are not; empty if there are none.
std::string untrustedText(const SampleResult& sample);
/// "αw 0.60 (MH; 0.55 to 0.65), NRC 0.70, SAA 0.71 (0.69 to 0.73)"
std::string ratingsText(const SampleResult& sample);
/// Every class that the uncertainty allows: "C", "C or D", "B to D", or "none".
std::string classText(const SampleResult& sample);
/// The likeliest of them; empty below class E.
std::string likeliestClass(const SampleResult& sample);
/// "20.1 kPa·s/m², 50 mm", with any facing and air gap; or why there is no fit.
std::string fitText(const SampleResult& sample);
/// Sentences on the reaction that α rests on, and on what the user could add.
std::string reactionText(const SampleResult& sample);
/// "locally reacting", "extended reaction" or "reaction not known".
std::string reactionName(const SampleResult& sample);

inline constexpr auto ratingsNote =
    translatable("Ratings are defined for random incidence. These are estimates from the measured impedance, "
                 "for an endless sample, and no substitute for a reverberation room.");

} // namespace ambilab::lab
