#pragma once

#include "dsp/absorption/fitted_construction.hpp"
#include "dsp/signal/signal.hpp"

#include <Eigen/Core>
#include <array>
#include <functional>
#include <span>
#include <vector>

// For fitConstructions() only, which decides what to try.

namespace ambilab::dsp {

/// A construction of one make, as a point in the space of its unknowns.
struct Candidate {
    /// All but the gap and the height are logarithms.
    enum Unknown : Eigen::Index {
        resistivity,
        thickness,
        gap,         ///< In metres.
        heightError, ///< Of the microphone, in metres.
        levelError,
        solidShare, ///< 1 - porosity
        excessTortuosity,
        viscousShape,
        lengthRatio,
        facingResistance,
        boundaryResistance, ///< What the boundary layers in the facing's holes alone would give at 1 kHz.
        facingMass,
        unknownCount
    };
    using Unknowns = Eigen::Matrix<double, unknownCount, 1>;

    Unknowns values = Unknowns::Zero();
    bool hasLayer = true;
    bool hasPores = false;
    bool hasGap = false;
    bool hasFacing = false;
    bool gapIsInFront = false;
    double cost = INFINITY; ///< The sum of the squared, weighted residuals and of the priors'.

    [[nodiscard]] bool isFree(Eigen::Index unknown) const;
    /// A descent stays near the entered height unless it starts far from it, since a wrong one can stand in
    /// for a facing.
    [[nodiscard]] bool isAtOtherHeight() const;
    [[nodiscard]] Construction construction() const;
};

/// Fits by defect correction. A cheap model, the plane-wave reflection factor averaged over a few of the
/// angles that a near source excites, is fitted to targets. The exact field of the result then shifts those
/// targets by whatever the cheap model gets wrong.
class ConstructionFitter {
public:
    ConstructionFitter(std::span<const Observation> observed, const SurfaceGeometry& rig,
                       MetresPerSecond ofSound, SurfaceModel given, const ConstructionHints& known,
                       Reaction assumed);

    /// The best of a coarse grid of Miki layers before each of these gaps, best first.
    [[nodiscard]] std::vector<Candidate> plainStarts(const Samples& gaps, bool hasGap,
                                                     Metres heightError = {}) const;
    /// The same without a gap, and `best` too, for heights of the microphone that are centimetres off.
    [[nodiscard]] std::vector<Candidate> startsAtOtherHeights(const Candidate& best) const;
    /// A coarse grid of layers, or none, before each of these gaps, each behind the facing that suits it.
    /// Best first.
    [[nodiscard]] std::vector<Candidate> facedStarts(const Samples& gaps, bool hasLayer,
                                                     bool gapIsInFront = false) const;

    /// The strengths of a mirror source that would explain the observations.
    [[nodiscard]] const Spectrum& measuredTargets() const { return measured; }
    /// The targets with which the cheap model has the exact one's errors at this candidate.
    [[nodiscard]] Spectrum targetsFor(const Candidate& candidate) const;

    [[nodiscard]] Candidate towards(const Candidate& start, const Spectrum& targets) const;
    /// By the cheap model alone.
    [[nodiscard]] Candidate roughly(const Candidate& start) const { return towards(start, measured); }
    /// A cavity's higher resonances are too narrow for a descent to find, so its depth is tried in fine
    /// steps.
    [[nodiscard]] Candidate withGapScanned(const Candidate& start, const Spectrum& targets) const;
    /// The same layer with pores, fitted to the same targets.
    [[nodiscard]] Candidate withPores(const Candidate& miki) const;
    [[nodiscard]] Candidate exactly(Candidate best, int passes) const;
    /// By the exact field's own derivatives, which cost far more. A cavity, and a layer in a frame, have
    /// sideways resonances that the cheap model knows too little of.
    [[nodiscard]] Candidate polished(const Candidate& start) const;

    /// With its misfits by the exact field.
    [[nodiscard]] ConstructionFit resultOf(const Candidate& candidate, double score) const;

private:
    /// An unknown's limits, and where it is expected, with that standard deviation.
    struct Prior {
        double low;
        double high;
        double usual;
        double spread;
    };
    [[nodiscard]] std::array<Prior, Candidate::unknownCount> priorsOf(const Candidate& candidate) const;

    [[nodiscard]] std::size_t searchedCount() const;
    [[nodiscard]] Candidate withFacingFitted(Candidate backing) const;
    [[nodiscard]] Complex ofRig(const Candidate& candidate, std::size_t n) const;
    [[nodiscard]] Spectrum cheapErrors(const Candidate& candidate, const Spectrum& targets) const;
    /// Of the first `count` observations.
    [[nodiscard]] Spectrum exactErrors(const Candidate& candidate, std::size_t count) const;
    [[nodiscard]] Eigen::VectorXd residuals(const Candidate& candidate, const Spectrum& errors) const;
    /// Levenberg and Marquardt's method.
    [[nodiscard]] Candidate descend(Candidate best, const std::function<Spectrum(const Candidate&)>& errorsOf,
                                    bool isCostly) const;

    std::span<const Observation> observations;
    SurfaceGeometry geometry;
    MetresPerSecond speed;
    SurfaceModel model;
    ConstructionHints hints;
    Reaction reaction;
    double cosine;
    Spectrum measured;
    Spectrum asInfinite; ///< The reflection factors of an infinite, locally reacting surface that would.
    Samples weights;
};

} // namespace ambilab::dsp
