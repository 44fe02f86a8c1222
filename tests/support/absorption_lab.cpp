#include "support/absorption_lab.hpp"

#include "measurement/absorption/settings.hpp"
#include "measurement/absorption/virtual_materials.hpp"
#include "measurement/catalogue/jobs.hpp"
#include "measurement/procedure/job.hpp"
#include "measurement/procedure/measuring.hpp"
#include "measurement/procedure/session_checks.hpp"
#include "measurement/virtual_lab/virtual_lab.hpp"
#include "support/judge.hpp"

#include <algorithm>

namespace ambilab::test {

AbsorptionLab::AbsorptionLab(std::size_t seed) {
    session.lab.microphoneSeed = session.lab.rigSeed = seed;
    session.sweep.duration = Seconds{0.7};
    session.sweep.tail = Seconds{0.1};
    session.repeats = 1;
    lab::absorptionSettings(session).microphoneTolerance =
        lab::absorptionSettings(session).sourceTolerance = {};
}

void AbsorptionLab::measure(std::initializer_list<const char*> steps, lab::LabFault fault) {
    lab::VirtualLab device(session, lab::sceneFor(session));
    device.skipWaiting(true);
    device.inject(fault);
    Progress progress;
    const std::vector<lab::Step> all = lab::stepsOf(session);
    for (const std::string id : steps) {
        lab::RecordedTake recorded =
            lab::recordStep(device, session, *std::ranges::find(all, id, &lab::Step::id), progress);
        recorded.take.number = session.takes.size() + 1;
        analyses[recorded.take.number] = std::make_shared<lab::TakeAnalysis>(
            lab::analyseTake(recorded.take, {recorded.recording, recorded.stimulus}));
        for (lab::Take& earlier : session.takes)
            earlier.replaced = earlier.replaced || earlier.step == id;
        session.takes.push_back(recorded.take);
    }
}

lab::AbsorptionResult AbsorptionLab::evaluate(const std::optional<dsp::FilterMatrix>& filters) const {
    Progress progress;
    return lab::evaluateAbsorption(session, analyses, lab::checkSession(session, analyses), filters,
                                   progress);
}

lab::Findings AbsorptionLab::check() const {
    return lab::checkSession(session, analyses);
}

lab::Sample& AbsorptionLab::sample(std::size_t index) {
    return lab::absorptionSettings(session).samples.at(index);
}

double AbsorptionLab::error(const lab::AbsorptionBand& band, std::size_t ofSample) const {
    const lab::AbsorptionSettings& settings = lab::absorptionSettings(session);
    const lab::Sample& measured = settings.samples.at(ofSample);
    return band.alpha -
           lab::trueAbsorption(measured.material, band.edges, speedOfSound(session.temperature()),
                               std::cos(radians(measured.description.under(settings.geometry).incidence())));
}

double AbsorptionLab::worstError(const lab::AbsorptionResult& result, Band range) const {
    std::optional<double> worst;
    for (const lab::AbsorptionBand& band : result.samples.front().thirds)
        if (range.contains(band.frequency))
            worst = worseOf(worst.value_or(0), std::abs(error(band)));
    return worst.value_or(NAN);
}

std::vector<std::string> spellingsOf(const lab::Findings& findings) {
    std::vector<std::string> spellings;
    for (const lab::Finding& finding : findings)
        if (finding.code != lab::codes::simulated)
            spellings.push_back(spellingOf(finding.code));
    return spellings;
}

} // namespace ambilab::test
