#pragma once

#include "dsp/absorption/inversion.hpp"
#include "dsp/absorption/surface.hpp"
#include "dsp/core/progress.hpp"

#include <span>
#include <vector>

namespace ambilab::dsp {

/// Solves each frequency of a take for the admittance that explains it under one model of the sample.
class SurfaceReader {
public:
    /// For observations at the frequencies of these.
    SurfaceReader(const SurfaceModel& model, std::span<const Observation> observations, MetresPerSecond speed,
                  Degrees incidence, FieldModel field = FieldModel::exact);

    /// `near` are the solutions for nearly the same observations, to start from.
    [[nodiscard]] std::vector<SurfaceEstimate> solve(std::span<const Observation> observations,
                                                     const SurfaceGeometry& geometry,
                                                     std::span<const SurfaceEstimate> near = {}) const;

    /// The error of each reflection factor that a wave along the surface would cause, such as one from an
    /// edge that the model lacks.
    ///
    /// An estimate uses only the ratio of two signals. If the model is right, it also predicts each signal
    /// itself, up to one gain and one delay, which are fitted in `treble`. What is left is taken for such a
    /// wave, but for the loudspeaker's own echo. Only for takes with a time base, and probes of more than one
    /// channel.
    [[nodiscard]] Spectrum strayWaveErrors(std::span<const Observation> observations,
                                           const SurfaceGeometry& geometry,
                                           std::span<const SurfaceEstimate> estimates, Band treble) const;

    [[nodiscard]] const Surface& surface(std::size_t observation) const { return surfaces[observation]; }

private:
    FieldModel fieldModel;
    bool isPlain;
    std::vector<Surface> surfaces;
};

/// Works out a small sample's equations at the frequencies of these observations, on all cores. The progress
/// runs from `from` to `to`.
void prepare(const SmallSample& sample, std::span<const Observation> observations, Progress& progress,
             double from, double to);

} // namespace ambilab::dsp
