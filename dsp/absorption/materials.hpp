#pragma once

#include "dsp/core/units.hpp"

#include <functional>
#include <optional>

namespace ambilab::dsp {

// Admittances and impedances are relative to those of air. `cosine` is that of the angle from the normal; it
// is imaginary for the evanescent waves of a near source.

using FlowResistivity = Quantity<struct PascalSecondPerSquareMetreUnit>;
using FlowResistance = Quantity<struct PascalSecondPerMetreUnit>;
using SurfaceDensity = Quantity<struct KilogramPerSquareMetreUnit>;

/// What the model of Johnson, Champoux and Allard needs beside the resistivity σ.
struct Pores {
    double porosity = 0.98;
    double tortuosity = 1.1;
    double viscousShape = 1; ///< The viscous length is √(8·tortuosity·η/(σ·porosity)) divided by this.
    double lengthRatio = 2;  ///< The thermal length over the viscous one.
};

/// A perforated sheet, a limp sheet or a fabric. It adds the impedance r·√(1 + jf/corner) + jωm at all
/// angles, which for holes follows Maa's formula to a few per cent.
struct Facing {
    FlowResistance resistance;
    SurfaceDensity mass; ///< Its own, or that of the air in its holes.
    Hertz corner{1e9};   ///< From here on, the boundary layers in its holes are thinner than the holes.

    [[nodiscard]] Complex impedance(Hertz frequency, MetresPerSecond speed) const;
    /// The limp sheet that has this impedance at one frequency.
    static Facing withImpedance(Complex impedance, Hertz frequency, MetresPerSecond speed);
};

/// From the front: a facing, a porous layer with a rigid frame, an air gap and a rigid wall. All but the wall
/// may be missing.
struct Construction {
    FlowResistivity resistivity;
    Metres thickness;
    Metres airGap;
    std::optional<Pores> pores; ///< Without them, the material follows Miki's model (1990).
    std::optional<Facing> facing;
    bool gapIsInFront = false; ///< The air lies between the facing and the layer, which is on the wall.
};

/// How a surface passes sound: only inwards, or sideways too.
enum class Reaction { local, extended };

/// A construction at one frequency.
class ConstructionAtFrequency {
public:
    ConstructionAtFrequency(const Construction& layer, Hertz frequency, MetresPerSecond speed);

    /// For a plane wave that is refracted into the layer. A locally reacting layer has admittance(1) at all
    /// angles.
    [[nodiscard]] Complex admittance(Complex cosine = 1) const;

private:
    [[nodiscard]] Complex behindFacing(Complex cosine) const;

    Complex ofFacing;
    Complex indexSquared = 1; ///< Of refraction.
    Complex perDensity = 1;   ///< Air's density over the material's effective one.
    double thicknessInRadians;
    double gapInRadians;
    bool gapIsInFront;
};

/// a/b without the library's care for overflow, which costs most of the time in sums over waves.
inline Complex quotient(Complex a, Complex b) {
    return a * std::conj(b) / std::norm(b);
}

inline Complex reflectionFactor(Complex admittance, Complex cosine = 1) {
    return quotient(cosine - admittance, cosine + admittance);
}

inline Complex admittanceFor(Complex reflection, double cosine = 1) {
    return cosine * (1.0 - reflection) / (1.0 + reflection);
}

inline double absorptionOf(Complex reflection) {
    return 1 - std::norm(reflection);
}

/// The layer's reflection factor for a plane wave.
Complex planeWaveReflection(const ConstructionAtFrequency& layer, Reaction reaction, Complex cosine);

/// Paris's formula: the absorption of an infinite surface in a diffuse field, from its admittance at each
/// angle. Where noise has made that give off sound, α is the negative of the passive surface's, so that the
/// pole at grazing incidence stays out of the sum.
double randomIncidenceAbsorption(const std::function<Complex(double cosine)>& admittanceAt);

/// The same for a locally reacting surface.
double randomIncidenceAbsorption(Complex admittance);

/// The same for a construction, as the mean over a band.
double randomIncidenceAbsorption(const Construction& construction, Reaction reaction, Band band,
                                 MetresPerSecond speed);

} // namespace ambilab::dsp
