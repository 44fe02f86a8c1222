#pragma once

#include "dsp/absorption/construction_fit.hpp"
#include "dsp/core/progress.hpp"
#include "measurement/absorption/sample_takes.hpp"
#include "measurement/materials/rating.hpp"

#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace ambilab::lab {

struct SampleResult {
    std::size_t index = 0; ///< Among the session's samples.
    std::string name;
    SampleDescription description;
    std::optional<dsp::TimeWindow> window; ///< None for takes of noise.
    dsp::SurfaceGeometry geometry;         ///< With the microphone's height from the plate, if that is used.
    /// As it was described, or as the takes have shown. With none, α is as for local reaction.
    std::optional<dsp::Reaction> reaction;
    std::vector<SurfaceCurve> positions;
    /// The first position by every method that the probe allows.
    std::vector<std::pair<AbsorptionMethod, SurfaceCurve>> byMethod;
    std::vector<AbsorptionBand> thirds;      ///< The mean over the positions.
    std::optional<dsp::ConstructionFit> fit; ///< None if too few bands are trusted.
    Rating rating;                           ///< Of the estimate of αs.
    Findings findings;
    std::string question; ///< See questionAbout().
};

struct AbsorptionResult {
    std::vector<SampleResult> samples; ///< Those that have been measured.
    std::vector<PlateCheck> plates;    ///< Those that they are bound to, in the order of recording.
    Findings findings;
};

} // namespace ambilab::lab
