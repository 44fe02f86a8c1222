#pragma once

#include "measurement/absorption/take_reader.hpp"
#include "measurement/core/finding.hpp"

#include <memory>
#include <optional>

namespace ambilab::lab {

/// What a take over a hard plate says about the rig.
struct PlateCheck {
    // By their numbers, since a result outlives the session that it was made from.
    std::size_t take = 0;
    std::size_t gainTake = 0; ///< The turned take, or else the free field.
    Metres heightCorrection;  ///< Of the microphone; 0 if it is not used.
    double gain = 1;          ///< The factor on the observed ratios that makes the plate read as hard.
    SurfaceCurve curve;       ///< With both of those.
    /// Its α in the trusted third octave where that is farthest from 0; NaN if none is trusted.
    double worstAlpha = 0;
    bool passes = true;
    Findings findings;
    /// Of the probe's body; null if the plate shows none, or fails.
    std::shared_ptr<const dsp::BodyScattering> scattering;

    /// Whether its gain holds for a take with that reference too.
    [[nodiscard]] bool sharesGainWith(const Reference& other) const;
};

/// How far from 0 a plate's α may lie, beyond its interval.
inline constexpr double plateTolerance = 0.05;

/// Reads the plate by the session's method, and fits the microphone's height, one gain and the probe's
/// scattering to it. None if the plate stands in for the turned take, or has no free field.
std::optional<PlateCheck> checkPlate(const Session& session, const Analyses& analyses, const Take& plate,
                                     const std::optional<dsp::FilterMatrix>& filters);

} // namespace ambilab::lab
