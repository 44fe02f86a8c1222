#pragma once

#include "dsp/absorption/inversion.hpp"
#include "dsp/absorption/surface.hpp"

#include <optional>
#include <span>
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

/// The construction with this reaction that best explains the observations, and after it those of another
/// make that do so about as well. Each has a facing, a porous layer and an air gap in some combination, and
/// the edges of `model`. Its material follows Miki, or Johnson, Champoux and Allard if that fits clearly
/// better. Small errors of the microphone's height and of the level are fitted along with it. The
/// observations rise in frequency.
std::vector<ConstructionFit> fitConstructions(std::span<const Observation> observations,
                                              const SurfaceGeometry& geometry, MetresPerSecond speed,
                                              const SurfaceModel& model, const ConstructionHints& hints,
                                              Reaction reaction);

/// What the best fits of the two reactions say about a sample.
struct ReactionShown {
    Reaction likelier = Reaction::extended;
    bool isSure = false; ///< The other is ruled out.
};

/// Only cells or partitions make a porous layer react locally, so that needs the clearer proof.
ReactionShown reactionShownBy(const ConstructionFit& local, const ConstructionFit& extended);

/// A construction that misses the reflection factor by more than this, rms, describes the sample poorly.
inline constexpr double poorMisfit = 0.04;
/// Noise and the errors of a good rig leave up to this `bassMisfit`.
inline constexpr double goodBassMisfit = 0.007;

} // namespace ambilab::dsp
