#pragma once

#include "dsp/absorption/inversion.hpp"
#include "dsp/absorption/surface.hpp"

#include <optional>
#include <span>

namespace ambilab::dsp {

struct ConstructionFit {
    Construction construction;
    Reaction reaction = Reaction::local;
    double misfit = 0; ///< Rms, in reflection factor.
};

/// The resistivity and thickness of the locally reacting Miki layer that best explains these estimates.
ConstructionFit fitLocalLayer(std::span<const Observation> observations,
                              std::span<const SurfaceEstimate> estimates, const SurfaceGeometry& geometry,
                              MetresPerSecond speed, Metres airGap);

/// What is known of a layer beforehand. What is not is fitted.
struct ConstructionHints {
    std::optional<Metres> thickness;
    std::optional<Metres> airGap;
};

/// The layer with extended reaction that best explains these observations, with the edges of `model`. Its
/// material follows Miki, or Johnson, Champoux and Allard if that fits clearly better. A small error of the
/// microphone's height is fitted along with it. The observations rise in frequency.
ConstructionFit fitExtendedLayer(std::span<const Observation> observations, const SurfaceGeometry& geometry,
                                 MetresPerSecond speed, const SurfaceModel& model,
                                 const ConstructionHints& hints);

} // namespace ambilab::dsp
