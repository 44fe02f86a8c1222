#pragma once

#include "dsp/calibration/array_takes.hpp"

#include <span>
#include <vector>

namespace ambilab::dsp {

/// How near encoded takes come to the ideal patterns. Takes are added in any number of parts, and only sums
/// are kept. Outputs that are not visible, or ideally silent in all of the directions, are left out of every
/// figure.
class PatternScore {
public:
    PatternScore() = default;
    PatternScore(const FrequencyGrid& grid, std::vector<bool> visibleOutputs);

    /// Both matrices are outputs × sources.
    void add(const SpectrumMatrix& got, const SpectrumMatrix& ideal, std::span<const Direction> sources);
    /// The chosen columns of `responses`, which is `takes.measured` or `takes.model`, through an encoder.
    void add(const SpectrumMatrix& encoder, const SpectrumMatrix& responses, const ArrayTakes& takes,
             std::span<const std::size_t> chosen);

    /// Per bin, the share of the outputs' energy that is not in the ideal patterns: 1 - |rᴴd|²/(‖r‖²‖d‖²),
    /// with all outputs and directions stacked and each output scaled to a unit mean square of its ideal
    /// pattern. One common complex gain is free, so colour does not count.
    [[nodiscard]] Samples patternError() const;
    /// Per bin, |rᴴd|/(‖r‖‖d‖) as a mean over the outputs of one order; NaN if none of them counts.
    [[nodiscard]] Samples spatialCorrelation(int order) const;
    /// Likewise ‖r‖²/‖d‖².
    [[nodiscard]] Samples relativePower(int order) const;
    /// The angle between source and active intensity: its rms over the sources and the third octaves of
    /// `range`. Without Z, only the azimuth counts.
    [[nodiscard]] Degrees directionError(Band range) const;

private:
    struct Sums {
        Complex cross;
        double got = 0;
        double ideal = 0;
    };
    [[nodiscard]] bool counts(std::size_t bin, std::size_t output) const;
    [[nodiscard]] Samples meanOverOrder(int order, double (*figure)(const Sums&)) const;

    FrequencyGrid frequencies;
    std::vector<bool> visible;
    std::vector<std::vector<Sums>> sums; ///< Per bin and output.
    std::vector<OctaveBand> thirds;
    Samples squaredAngles; ///< Per third octave.
    std::size_t sourceCount = 0;
};

/// The active intensity of W, X, Y and Z in one column of AmbiX spectra, summed over a band. It points at the
/// source.
Vector intensityIn(const SpectrumMatrix& ambix, std::size_t column, Band band);

/// Per bin, the power of one output for uncorrelated unit noise in every capsule.
Samples whiteNoiseGain(const SpectrumMatrix& encoder, std::size_t output);

} // namespace ambilab::dsp
