#pragma once

#include "dsp/absorption/ratings.hpp"
#include "measurement/absorption/surface_probe.hpp"
#include "measurement/takes/take_analysis.hpp"

namespace ambilab::lab {

struct SampleResult {
    std::size_t index = 0; ///< Among the session's samples.
    std::string name;
    std::vector<SurfaceCurve> positions;
    /// The first position by every method that the probe allows.
    std::vector<std::pair<AbsorptionMethod, SurfaceCurve>> byMethod;
    std::vector<AbsorptionBand> thirds; ///< The mean over the positions.
    std::optional<dsp::LayerFit> fit;   ///< None if too few bands are trusted.
    dsp::Ratings ratings;               ///< From the estimate for random incidence.
    bool ratingsTrusted = false;        ///< All the bands that they rest on are.
};

struct AbsorptionResult {
    std::optional<dsp::TimeWindow> window; ///< None for takes of noise.
    dsp::SurfaceGeometry geometry;         ///< With the microphone's height from the plate, if that is used.
    std::vector<SampleResult> samples;     ///< Those that have been measured.
    std::optional<SurfaceCurve> plate;
    Findings findings;
};

/// `checked` is what checkSession() found. Throws InputError if the free field or all samples are missing.
AbsorptionResult evaluateAbsorption(const Session& session, const Analyses& analyses, const Findings& checked,
                                    const std::optional<dsp::FilterMatrix>& filters, Progress& progress);

/// The filter set that a session holds for the methods on W and X, if any.
std::optional<dsp::FilterMatrix> sessionFilters(const Path& folder, const Session& session);

/// A take's spectra under a window; a take of noise has its own.
dsp::ChannelSpectra spectraOf(const TakeAnalysis& analysis, dsp::TimeWindow window,
                              const dsp::FrequencyGrid& grid);

/// The takes that the window cuts.
std::vector<const Take*> surfaceTakes(const Session& session);

/// Up to the first echo that is heard, or that the nearest other surface can cause.
dsp::TimeWindow automaticSurfaceWindow(const Session& session, const Analyses& analyses);

} // namespace ambilab::lab
