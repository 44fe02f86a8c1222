#include "dsp/absorption/materials.hpp"

#include "dsp/core/gauss_rules.hpp"

#include <algorithm>
#include <utility>
#include <vector>

namespace ambilab::dsp {
namespace {

// Air at 20 °C.
constexpr double airDensity = 1.204;
constexpr double heatCapacityRatio = 1.4;
constexpr double prandtlNumber = 0.71;

/// The effective density and compressibility, relative to air's.
std::pair<Complex, Complex> equivalentFluid(const Construction& layer, Hertz frequency) {
    if (!layer.pores) {
        const double x = frequency.value / layer.resistivity.value;
        const Complex impedance = 1.0 + Complex(0.070, -0.107) * std::pow(x, -0.632);
        const Complex index = 1.0 + Complex(0.109, -0.160) * std::pow(x, -0.618);
        return {impedance * index, quotient(index, impedance)};
    }
    const Pores& pores = *layer.pores;
    // The frequency, relative to those at which inertia overtakes viscosity and heat has no time to flow.
    const double viscous =
        2 * pi * frequency.value * airDensity * pores.tortuosity / (layer.resistivity.value * pores.porosity);
    const double thermal = viscous * prandtlNumber * std::pow(pores.lengthRatio / pores.viscousShape, 2);
    const auto response = [](double relative, double shape) {
        return 1.0 + std::sqrt(Complex(1, relative * shape * shape / 2)) * Complex(0, -1 / relative);
    };
    return {pores.tortuosity / pores.porosity * response(viscous, pores.viscousShape),
            pores.porosity * (heatCapacityRatio - quotient(heatCapacityRatio - 1, response(thermal, 1)))};
}

/// j·tan(z), from one exponential that cannot overflow.
Complex jTangent(Complex z) {
    const double sign = z.imag() > 0 ? -1 : 1;
    const Complex decay = std::exp(Complex(0, -2 * sign) * z);
    return sign * quotient(1.0 - decay, 1.0 + decay);
}

} // namespace

Complex Facing::impedance(Hertz frequency, MetresPerSecond speed) const {
    return (resistance.value * std::sqrt(Complex(1, frequency / corner)) +
            Complex(0, 2 * pi * frequency.value * mass.value)) /
           (airDensity * speed.value);
}

Facing Facing::withImpedance(Complex impedance, Hertz frequency, MetresPerSecond speed) {
    impedance *= airDensity * speed.value;
    return {FlowResistance{impedance.real()}, SurfaceDensity{impedance.imag() / (2 * pi * frequency.value)}};
}

ConstructionAtFrequency::ConstructionAtFrequency(const Construction& layer, Hertz frequency,
                                                 MetresPerSecond speed)
    : thicknessInRadians(wavenumber(frequency, speed) * layer.thickness.value),
      gapInRadians(wavenumber(frequency, speed) * layer.airGap.value), gapIsInFront(layer.gapIsInFront) {
    if (layer.facing)
        ofFacing = layer.facing->impedance(frequency, speed);
    if (thicknessInRadians <= 0)
        return;
    const auto [density, compressibility] = equivalentFluid(layer, frequency);
    indexSquared = density * compressibility;
    perDensity = quotient(1, density);
}

Complex ConstructionAtFrequency::admittance(Complex cosine) const {
    const Complex behind = behindFacing(cosine);
    return quotient(behind, 1.0 + ofFacing * behind);
}

Complex ConstructionAtFrequency::behindFacing(Complex cosine) const {
    if (thicknessInRadians <= 0)
        return cosine * jTangent(gapInRadians * cosine);
    const Complex across = std::sqrt(indexSquared - 1.0 + cosine * cosine);
    const Complex own = across * perDensity;
    const Complex turn = jTangent(thicknessInRadians * across);
    if (gapInRadians <= 0)
        return own * turn;
    const Complex ofGap = jTangent(gapInRadians * cosine);
    if (gapIsInFront)
        return cosine * quotient(own * turn + cosine * ofGap, cosine + own * turn * ofGap);
    const Complex behind = cosine * ofGap;
    return own * quotient(behind + own * turn, own + behind * turn);
}

Complex planeWaveReflection(const ConstructionAtFrequency& layer, Reaction reaction, Complex cosine) {
    return reflectionFactor(layer.admittance(reaction == Reaction::local ? 1 : cosine), cosine);
}

double randomIncidenceAbsorption(const std::function<Complex(double)>& admittanceAt) {
    static const std::vector<GaussNode> nodes = gaussLegendre(32);
    double sum = 0;
    for (const GaussNode& node : nodes) {
        const double cosine = (node.position + 1) / 2;
        const Complex admittance = admittanceAt(cosine);
        const Complex passive(std::abs(admittance.real()), admittance.imag());
        sum += node.weight * cosine *
               std::copysign(absorptionOf(reflectionFactor(passive, cosine)), admittance.real());
    }
    return sum;
}

double randomIncidenceAbsorption(Complex admittance) {
    return randomIncidenceAbsorption([&](double) { return admittance; });
}

double randomIncidenceAbsorption(const Construction& construction, Reaction reaction, Band band,
                                 MetresPerSecond speed) {
    constexpr int points = 32;
    double sum = 0;
    for (int n = 0; n < points; ++n) {
        const ConstructionAtFrequency here(
            construction, band.low * std::pow(band.high / band.low, (n + 0.5) / points), speed);
        // Miki's formulas make a thin layer give off a little sound in the deep bass, where it absorbs none.
        sum += std::max(randomIncidenceAbsorption([&](double cosine) {
                            return here.admittance(reaction == Reaction::local ? 1 : cosine);
                        }),
                        0.0);
    }
    return sum / points;
}

} // namespace ambilab::dsp
