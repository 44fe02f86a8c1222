#pragma once

#include "dsp/absorption/inversion.hpp"
#include "dsp/absorption/surface.hpp"

#include <optional>
#include <vector>

namespace ambilab::dsp {

struct ConstructionFit {
    Construction construction;
    Reaction reaction = Reaction::local;
    double misfit = 0; ///< Rms, in reflection factor.
    /// The same in the bass, where the angle matters most, and with less weight where there is noise.
    double bassMisfit = 0;
    /// The weighted squared misfit, times a penalty for each part that was not known to be there. Fits to the
    /// same observations compare by its ratio.
    double score = 0;
    Metres heightError; ///< By which the microphone seems to stand higher than it was said to.
    double level = 1;   ///< The factor by which the reflection seems too strong.
};

/// What is known of a construction beforehand. What is not is fitted.
struct ConstructionHints {
    std::optional<Metres> thickness;
    std::optional<Metres> airGap;
    std::optional<bool> isFaced;
};

/// A construction that misses the reflection factor by more than this, rms, describes the sample poorly.
inline constexpr double poorMisfit = 0.04;

/// Noise and the errors of a good rig leave up to this `bassMisfit`.
inline constexpr double goodBassMisfit = 0.007;

} // namespace ambilab::dsp
