#pragma once

#include "dsp/absorption/finite_sample.hpp"
#include "dsp/absorption/small_sample.hpp"

#include <memory>
#include <optional>
#include <vector>

namespace ambilab::dsp {

/// All that is assumed about a sample, except its admittance.
struct SurfaceModel {
    /// Gives the admittance its dependence on angle. Without it the surface reacts locally.
    std::optional<Construction> layer;
    std::shared_ptr<const SmallSample> edges; ///< None for an infinite sample.
    double edgeGain = 1;                      ///< What the time window leaves of the edges' waves.
};

/// α in a diffuse field, by Paris's formula.
struct RandomIncidence {
    double alpha = 0;
    /// Its derivatives by the real and the imaginary part of the reflection factor that was measured.
    Complex gradient;
};

/// That model at one frequency. Its one unknown is the admittance at the geometry's angle of incidence.
/// It keeps what it has worked out, so each thread needs its own.
class Surface {
public:
    Surface(const SurfaceModel& model, Hertz frequency, MetresPerSecond speed, Degrees incidence);

    /// For a receiver whose height and the source's add up to `depth`. The geometry may differ by some
    /// millimetres from that of the model's edges.
    [[nodiscard]] Field reflected(const SurfaceGeometry& geometry, Metres depth, Complex admittance) const;

    /// The part of that which is due to the edges.
    [[nodiscard]] Field edgeWaves(const SurfaceGeometry& geometry, Metres depth, Complex admittance) const;

    [[nodiscard]] Complex normalAdmittance(Complex admittance) const;
    /// For an infinite sample of the same material.
    [[nodiscard]] RandomIncidence randomIncidence(Complex admittance) const;
    /// What a reverberation room would read for so much of it.
    [[nodiscard]] double inReverberationRoom(Complex admittance, SquareMetres area) const;

    /// That of the model's layer itself, if there is one.
    [[nodiscard]] std::optional<Complex> layerAdmittance() const {
        return layer ? std::optional(ofLayer) : std::nullopt;
    }

private:
    [[nodiscard]] Field infinite(Metres offset, Metres depth, Complex admittance) const;

    /// What turns the layer's admittance at each angle into the surface's: a factor, and then a term.
    struct Correction {
        Complex scale;
        Complex shunt;

        Complex operator()(Complex own) const { return scale * own + shunt; }
    };
    [[nodiscard]] Correction correctionFor(Complex admittance) const;

    struct Waves {
        Metres offset;
        Metres depth;
        PlaneWaveSum sum;
        std::vector<Complex> admittances;
    };

    double k;
    std::optional<ConstructionAtFrequency> layer;
    Complex ofLayer = 1;
    double cosine;
    bool isFaced = false;
    std::shared_ptr<const SmallSample> edges;
    double edgeGain = 0;
    SmallSampleField small;
    mutable std::vector<Waves> known;
};

} // namespace ambilab::dsp
