#pragma once

#include "dsp/core/units.hpp"

namespace ambilab::dsp {

// Admittances and impedances are relative to those of air. `cosine` is that of the angle from the normal; it
// is imaginary for the evanescent waves of a near source.

using FlowResistivity = Quantity<struct PascalSecondPerSquareMetreUnit>;

/// A porous layer, an optional air gap, and a rigid wall. The material follows Miki's model (1990).
struct PorousLayer {
    FlowResistivity resistivity;
    Metres thickness;
    Metres airGap;
};

/// A layer at one frequency.
class LayerAtFrequency {
public:
    LayerAtFrequency(const PorousLayer& layer, Hertz frequency, MetresPerSecond speed);

    /// For a plane wave that is refracted into the layer. A locally reacting layer has admittance(1) at all
    /// angles.
    [[nodiscard]] Complex admittance(Complex cosine = 1) const;

private:
    Complex impedance;
    Complex refractiveIndex;
    double thicknessInRadians;
    double gapInRadians;
};

inline Complex reflectionFactor(Complex admittance, Complex cosine = 1) {
    return (cosine - admittance) / (cosine + admittance);
}

inline Complex admittanceFor(Complex reflection, double cosine = 1) {
    return cosine * (1.0 - reflection) / (1.0 + reflection);
}

inline double absorptionOf(Complex reflection) {
    return 1 - std::norm(reflection);
}

/// Paris's formula: the absorption of an endless, locally reacting surface in a diffuse field.
double randomIncidenceAbsorption(Complex admittance);

} // namespace ambilab::dsp
