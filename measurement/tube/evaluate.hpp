#pragma once

#include "measurement/absorption/bands.hpp"
#include "measurement/materials/rating.hpp"
#include "measurement/procedure/checked_session.hpp"
#include "measurement/tube/tube_reader.hpp"

namespace ambilab::lab {

/// A sample's specimens in one tube.
struct SampleInTube {
    dsp::TubeGeometry geometry;
    Band range;
    bool isCalibrated = false;
    std::vector<dsp::TubeReading> specimens;
};

struct TubeSampleResult {
    std::size_t index = 0; ///< Among the session's samples.
    std::string name;
    std::vector<SampleInTube> tubes;
    std::optional<dsp::Reaction>
        reaction; ///< As described. With none, the estimates are for extended reaction.
    std::optional<dsp::ConstructionFit> fit; ///< None if too few bands are trusted.
    std::vector<AbsorptionBand> thirds;
    Material material;
    std::optional<Rating> rating; ///< Of the estimate of αs.
};

struct TubeResult {
    std::vector<TubeSampleResult> samples; ///< Those that have been measured.
    Findings findings;
};

/// Of all samples or, without a fit and so at once, of `only` one. Throws InputError if none is measured.
TubeResult evaluateTube(const CheckedSession& checked, Progress& progress,
                        std::optional<std::size_t> only = {});

/// The mean over a sample's specimens. Each frequency comes from the tube whose spacing suits it best, and a
/// band that the tubes do not cover, or that holds only noise, is left out.
std::vector<AbsorptionBand> tubeBands(const TubeSampleResult& sample, Resolution resolution,
                                      const Session& session);

} // namespace ambilab::lab
