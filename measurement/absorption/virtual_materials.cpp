#include "measurement/absorption/virtual_materials.hpp"

#include <functional>

namespace ambilab::lab {

VirtualMaterial virtualMaterial(LabMaterial material) {
    const auto layer = [](double resistivity, double thicknessMm, double gapMm = 0) {
        return dsp::Construction{dsp::FlowResistivity{resistivity}, millimetres(thicknessMm),
                                 millimetres(gapMm)};
    };
    switch (material) {
    case LabMaterial::glassWool:
    case LabMaterial::smallTile:
        return {layer(20e3, 50)};
    case LabMaterial::foam:
        return {layer(10e3, 25)};
    case LabMaterial::carpet:
        return {layer(80e3, 10)};
    case LabMaterial::ceilingTile:
        return {layer(40e3, 15, 200), dsp::Reaction::extended};
    case LabMaterial::microperforated:
        return {dsp::Construction{
                    .airGap = millimetres(80),
                    .facing = dsp::Facing{dsp::FlowResistance{300}, dsp::SurfaceDensity{0.15}, Hertz{1200}}},
                dsp::Reaction::extended};
    case LabMaterial::membrane: {
        dsp::Construction wool = layer(15e3, 40);
        wool.facing = {dsp::FlowResistance{60}, dsp::SurfaceDensity{0.5}};
        return {wool, dsp::Reaction::extended};
    }
    case LabMaterial::concrete:
        return {};
    case LabMaterial::lightFoam:
        return {dsp::Construction{
                    dsp::FlowResistivity{7e3}, millimetres(50), {}, dsp::Pores{0.97, 1.25, 1.3, 2.2}},
                dsp::Reaction::extended};
    }
    throw std::logic_error("virtualMaterial: no such material");
}

std::optional<dsp::Rectangle> virtualEdges(const Sample& sample) {
    return sample.material == LabMaterial::smallTile ? dsp::Rectangle{Metres{0.6}, Metres{0.6}}
                                                     : sample.description.edges();
}

std::function<Complex(Complex)> virtualAdmittance(LabMaterial material, Hertz frequency,
                                                  MetresPerSecond speed) {
    constexpr double ofConcrete = 0.003;
    const VirtualMaterial made = virtualMaterial(material);
    if (!made.layer)
        return [](Complex) { return ofConcrete; };
    const dsp::ConstructionAtFrequency layer(*made.layer, frequency, speed);
    if (made.reaction == dsp::Reaction::extended)
        return [layer](Complex cosine) { return layer.admittance(cosine); };
    return [admittance = layer.admittance()](Complex) { return admittance; };
}

double trueAbsorption(LabMaterial material, Band band, MetresPerSecond speed, double cosine) {
    constexpr int points = 16;
    double sum = 0;
    for (int n = 0; n < points; ++n)
        sum += dsp::absorptionOf(dsp::reflectionFactor(
            virtualAdmittance(material, band.low + (band.high - band.low) * ((n + 0.5) / points),
                              speed)(cosine),
            cosine));
    return sum / points;
}

} // namespace ambilab::lab
