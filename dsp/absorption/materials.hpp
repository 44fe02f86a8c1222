#pragma once

#include "dsp/core/units.hpp"

#include <optional>

namespace ambilab::dsp {

// Admittances and impedances are relative to those of air. `cosine` is that of the angle from the normal; it
// is imaginary for the evanescent waves of a near source.

using FlowResistivity = Quantity<struct PascalSecondPerSquareMetreUnit>;

/// What the model of Johnson, Champoux and Allard needs beside the resistivity σ.
struct Pores {
    double porosity = 0.98;
    double tortuosity = 1.1;
    double viscousShape = 1; ///< The viscous length is √(8·tortuosity·η/(σ·porosity)) divided by this.
    double lengthRatio = 2;  ///< The thermal length over the viscous one.
};

/// A porous layer with a rigid frame, an optional air gap, and a rigid wall.
struct Construction {
    FlowResistivity resistivity;
    Metres thickness;
    Metres airGap;
    std::optional<Pores> pores; ///< Without them, the material follows Miki's model (1990).
};

/// How a surface passes sound: only inwards, or sideways too.
enum class Reaction { local, extended };

/// A layer at one frequency.
class ConstructionAtFrequency {
public:
    ConstructionAtFrequency(const Construction& layer, Hertz frequency, MetresPerSecond speed);

    /// For a plane wave that is refracted into the layer. A locally reacting layer has admittance(1) at all
    /// angles.
    [[nodiscard]] Complex admittance(Complex cosine = 1) const;

private:
    Complex indexSquared; ///< Of refraction.
    Complex perDensity;   ///< Air's density over the material's effective one.
    double thicknessInRadians;
    double gapInRadians;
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

/// Paris's formula: the absorption of an endless, locally reacting surface in a diffuse field.
double randomIncidenceAbsorption(Complex admittance);

/// The same for a surface whose admittance is `scale` times the layer's at every angle.
double randomIncidenceAbsorption(const ConstructionAtFrequency& layer, Complex scale = 1);

} // namespace ambilab::dsp
