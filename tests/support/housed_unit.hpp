#pragma once

#include "dsp/calibration/array_takes.hpp"
#include "dsp/spatial/body.hpp"
#include "support/judge.hpp"

#include <functional>
#include <optional>
#include <random>
#include <vector>

namespace ambilab::test {

/// What a rig does wrong.
struct RigFlaws {
    Degrees aim;         ///< Each take is off by this much, rms, along each of two axes.
    double noise = 3e-4; ///< Rms per bin, where a capsule gives 1 on its axis.
    /// Of a two-way loudspeaker that crosses over at 2 kHz; the microphone faces the point between its
    /// drivers.
    Metres driverSpacing;
};

/// A microphone with flawed capsules and a body, whose takes are made as spectra. That is quick enough to try
/// a claim on many units. The estimates under test know nothing of this body's shape.
class HousedUnit {
public:
    /// `bulk` is that of dsp::typicalBody(); 0 for no body.
    HousedUnit(unsigned seed, dsp::Microphone nominal, double bulk = 1);

    /// Adds a stand's clip to the body, somewhere beside the handle.
    void addClip();

    /// Not yet aligned. The source stands 1.5 m away.
    dsp::ArrayTakes takesFrom(const std::vector<dsp::Direction>& poses, const RigFlaws& rig = {});

    /// For plane waves from all round, up to 14 kHz.
    [[nodiscard]] Truth truth() const;

    struct Capsule {
        dsp::Vector place;
        dsp::Vector axis;
        double patternCoefficient = 0;
        std::function<Complex(Hertz)> colour;
    };

    dsp::Microphone described;
    std::vector<Capsule> capsules;

private:
    [[nodiscard]] dsp::SpectrumMatrix response(const std::vector<dsp::Vector>& sources,
                                               std::optional<Metres> distance, Hertz highest) const;
    double between(double low, double high);
    double normal();

    std::mt19937 random;
    dsp::Body body;
};

/// The rms of intensityErrorsInDegrees().
double trueDirectionError(const dsp::SpectrumMatrix& got, const Truth& truth);

} // namespace ambilab::test
