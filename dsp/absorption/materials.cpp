#include "dsp/absorption/materials.hpp"

#include "dsp/core/gauss_rules.hpp"

namespace ambilab::dsp {

LayerAtFrequency::LayerAtFrequency(const PorousLayer& layer, Hertz frequency, MetresPerSecond speed)
    : thicknessInRadians(wavenumber(frequency, speed) * layer.thickness.value),
      gapInRadians(wavenumber(frequency, speed) * layer.airGap.value) {
    const double x = frequency.value / layer.resistivity.value;
    impedance = 1.0 + Complex(0.070, -0.107) * std::pow(x, -0.632);
    refractiveIndex = 1.0 + Complex(0.109, -0.160) * std::pow(x, -0.618);
}

Complex LayerAtFrequency::admittance(Complex cosine) const {
    const Complex across = std::sqrt(refractiveIndex * refractiveIndex - 1.0 + cosine * cosine);
    const Complex own = across / (refractiveIndex * impedance);
    const Complex behind = gapInRadians > 0 ? imaginaryUnit * cosine * std::tan(gapInRadians * cosine) : 0.0;
    const Complex turn = imaginaryUnit * std::tan(thicknessInRadians * across);
    return own * (behind + own * turn) / (own + behind * turn);
}

double randomIncidenceAbsorption(Complex admittance) {
    static const std::vector<GaussNode> nodes = gaussLegendre(32);
    double sum = 0;
    for (const GaussNode& node : nodes) {
        const double cosine = (node.position + 1) / 2;
        sum += node.weight * cosine * absorptionOf(reflectionFactor(admittance, cosine));
    }
    return sum;
}

} // namespace ambilab::dsp
