#pragma once

#include "dsp/absorption/construction_fit.hpp"
#include "dsp/core/progress.hpp"
#include "measurement/absorption/plate.hpp"

#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

namespace ambilab::lab {

/// What all samples of a session are evaluated with.
struct AbsorptionInputs {
    const Session& session;
    const Analyses& analyses;
    const std::optional<dsp::FilterMatrix>& filters;
    std::span<const PlateCheck> plates;
};

/// One take over a sample, with all that it is measured against.
struct BoundTake {
    const Take* take = nullptr;
    std::shared_ptr<const TakeReader> reader;
    const PlateCheck* plate = nullptr; ///< Null if there is none, or if its gain does not hold for this take.
    RigPosition rigPosition;
    dsp::SurfaceModel model; ///< With the sample's edges, and locally reacting.
};

/// One sample's takes under their common time window.
struct SampleTakes {
    std::string name;
    SampleDescription description;
    bool findConstruction = true; ///< See AbsorptionSettings.
    MetresPerSecond speed;
    dsp::TimeWindow window;
    std::vector<BoundTake> all; ///< The positions, and last the take at a second height if there is one.
    std::size_t positions = 0;

    [[nodiscard]] bool hasSecondHeight() const { return positions < all.size(); }
    /// What the description says of the construction.
    [[nodiscard]] dsp::ConstructionHints hints() const;
};

/// The current takes over one sample: its positions, and last that at the second height if it has one.
std::vector<const Take*> takesOfSample(const Session& session, std::size_t sample);

/// For a sample that has at least one position measured.
SampleTakes bindSample(const AbsorptionInputs& inputs, std::size_t sample);

/// Works out what is slow about a small sample, so that evaluateSample() finds it done. The progress runs
/// from `from` to `to`.
void prepareSample(const AbsorptionInputs& inputs, std::size_t sample, Progress& progress, double from,
                   double to);

/// The mean of the positions' observations, where they are sound enough to fit a layer to.
std::vector<dsp::Observation> observationsToFit(std::span<const SurfaceCurve> positions);

/// With fewer of those, any layer would fit.
inline constexpr std::size_t fewestToFit = 8;

} // namespace ambilab::lab
