#pragma once

#include "dsp/absorption/materials.hpp"
#include "measurement/absorption/settings.hpp"

#include <functional>
#include <optional>

namespace ambilab::lab {

struct VirtualMaterial {
    std::optional<dsp::Construction> layer; ///< None for concrete.
    dsp::Reaction reaction = dsp::Reaction::local;
};

VirtualMaterial virtualMaterial(LabMaterial material);

/// The lab cuts and mounts a sample as it is described, unless the material has a size of its own.
std::optional<dsp::Rectangle> virtualEdges(const Sample& sample);

/// A virtual material's admittance at one frequency, for the cosine of the angle of incidence.
std::function<Complex(Complex)> virtualAdmittance(LabMaterial material, Hertz frequency,
                                                  MetresPerSecond speed);

/// Its mean absorption in a band.
double trueAbsorption(LabMaterial material, Band band, MetresPerSecond speed, double cosine = 1);

} // namespace ambilab::lab
