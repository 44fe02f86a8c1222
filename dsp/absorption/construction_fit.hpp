#pragma once

#include "dsp/absorption/fitted_construction.hpp"
#include "dsp/absorption/inversion.hpp"
#include "dsp/absorption/surface.hpp"

#include <optional>
#include <span>
#include <vector>

namespace ambilab::dsp {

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

} // namespace ambilab::dsp
