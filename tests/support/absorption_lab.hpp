#pragma once

#include "measurement/absorption/evaluate.hpp"
#include "measurement/absorption/job.hpp"
#include "measurement/absorption/procedure.hpp"
#include "measurement/virtual_lab/faults.hpp"

namespace ambilab::test {

/// An absorption session in the virtual lab that is held in memory. The heights are exact unless tolerances
/// are set.
struct AbsorptionLab {
    explicit AbsorptionLab(std::size_t seed = 1);

    /// A step that has a take is measured again.
    void measure(std::initializer_list<const char*> steps, lab::LabFault fault = lab::LabFault::none);
    [[nodiscard]] lab::AbsorptionResult evaluate(const std::optional<dsp::FilterMatrix>& filters = {}) const;
    [[nodiscard]] lab::Findings check() const;
    [[nodiscard]] lab::Sample& sample(std::size_t index = 0);
    [[nodiscard]] double error(const lab::AbsorptionBand& band, std::size_t ofSample = 0) const;
    /// The largest error of the first sample in the third octaves of a range; NaN if any is, or if there are
    /// none.
    [[nodiscard]] double worstError(const lab::AbsorptionResult& result,
                                    Band range = {Hertz{199}, Hertz{8000}}) const;

    lab::Session session = lab::newAbsorption();
    lab::Analyses analyses;
};

/// Without the remark that the takes are simulated.
std::vector<std::string> spellingsOf(const lab::Findings& findings);

} // namespace ambilab::test
