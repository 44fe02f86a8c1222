#pragma once

#include "measurement/absorption/evaluate.hpp"
#include "measurement/absorption/procedure.hpp"
#include "measurement/virtual_lab/faults.hpp"

namespace ambilab::test {

/// An absorption session in the virtual lab that is held in memory. The heights are exact unless tolerances
/// are set.
struct AbsorptionLab {
    explicit AbsorptionLab(std::size_t seed = 1);

    void measure(std::initializer_list<const char*> steps, lab::LabFault fault = lab::LabFault::none);
    [[nodiscard]] lab::AbsorptionResult evaluate(const std::optional<dsp::FilterMatrix>& filters = {}) const;
    [[nodiscard]] double error(const lab::AbsorptionBand& band) const;
    /// The largest error of the first sample in the third octaves of a range.
    [[nodiscard]] double worstError(const lab::AbsorptionResult& result,
                                    Band range = {Hertz{199}, Hertz{8000}}) const;

    lab::Session session = lab::newAbsorption();
    lab::Analyses analyses;
};

} // namespace ambilab::test
