#pragma once

#include "dsp/calibration/array_estimate.hpp"
#include "dsp/core/units.hpp"
#include "dsp/filter/spectrum_matrix.hpp"
#include "dsp/signal/frequency_grid.hpp"
#include "dsp/signal/signal.hpp"

#include <cstddef>
#include <vector>

namespace ambilab::dsp {

/// A figure, and half the width of the interval that holds the truth in 95 % of cases.
template <class Unit>
struct Uncertain {
    Unit value;
    Unit uncertainty;
};

/// What an encoder makes of plane waves from all directions; for a flat ring, from the horizon. Every figure
/// is worked out for each of the responses that the array may have, which gives its uncertainty. A range that
/// holds none of thirds() gives NaN.
class SphereScore {
public:
    enum class Capsules { asEstimated, idealCapsules };

    SphereScore() = default;

    /// `encoder` is AmbiX outputs × capsules, on the grid of the takes.
    SphereScore(const ArrayEstimate& array, const SpectrumMatrix& encoder,
                Capsules capsules = Capsules::asEstimated);

    [[nodiscard]] const std::vector<OctaveBand>& thirds() const { return bands; }

    /// The angle between source and active intensity, as rms over directions and third octaves. For a flat
    /// ring only the azimuth counts.
    [[nodiscard]] Uncertain<Degrees> directionError(Band range) const;

    /// As PatternScore::patternError(); the level of its mean over the third octaves.
    [[nodiscard]] Uncertain<Decibels> patternError(Band range) const;

    /// One output's power in a diffuse field, relative to that of its ideal pattern. NaN if it is not
    /// visible.
    [[nodiscard]] Uncertain<Decibels> diffuseLevel(std::size_t output, std::size_t third) const;

private:
    /// For one third octave and one possible response.
    struct Figures {
        double squaredAngle = 0;
        double patternError = 0;
        Samples powers; ///< Per output.
    };

    class Judge;

    /// Per possible response, the mean of one figure over the thirds of a range.
    [[nodiscard]] Samples meansOver(Band range, double Figures::* figure) const;

    std::vector<OctaveBand> bands;
    std::vector<std::vector<Figures>> figures; ///< Per third and possible response.
};

} // namespace ambilab::dsp
