#include "measurement/catalogue/materials.hpp"

#include "measurement/absorption/as_material.hpp"
#include "measurement/absorption/evaluate.hpp"
#include "measurement/absorption/job.hpp"
#include "measurement/catalogue/sessions.hpp"
#include "measurement/core/codes.hpp"
#include "measurement/core/finding_groups.hpp"
#include "measurement/core/notices.hpp"
#include "measurement/core/text.hpp"
#include "measurement/materials/library.hpp"
#include "measurement/present/verdict_words.hpp"
#include "measurement/project/project.hpp"
#include "measurement/reverberation_room/evaluate.hpp"
#include "measurement/reverberation_room/job.hpp"
#include "measurement/room/job.hpp"
#include "measurement/tube/evaluate.hpp"
#include "measurement/tube/job.hpp"

#include <algorithm>

namespace ambilab::lab {

std::vector<Material> materialsOf(const CheckedSession& checked, Progress& progress) {
    const Session& session = checked.session;
    requireNoErrors(checked.findings);
    std::vector<Material> materials;
    if (session.job == &absorptionJob()) {
        const AbsorptionResult result = evaluateAbsorption(session, checked.analyses, checked.findings,
                                                           sessionFilters(checked.folder, session), progress);
        requireNoErrors(result.findings);
        for (const SampleResult& sample : result.samples)
            materials.push_back(asMaterial(sample, session));
    } else if (session.job == &tubeJob()) {
        for (TubeSampleResult& sample : evaluateTube(checked, progress).samples)
            materials.push_back(std::move(sample.material));
    } else if (session.job == &reverberationRoomJob() && !reverberationRoomSettings(session).objects) {
        const ReverberationResult result = evaluateReverberationRoom(session);
        // In situ and in the tube, each band says for itself whether it is trusted.
        if (const Evaluation evaluation = evaluationOf(session, result);
            evaluation.validity() != Verdict::pass)
            throw InputError("This measurement is not valid, so it cannot stand for the material. {}",
                             listed(reasonsOfVerdict(evaluation)));
        materials.push_back(asMaterial(result, session));
    } else {
        throw InputError("This session measures no material's absorption coefficient.");
    }
    return materials;
}

std::vector<Material> materialsForProject(const Path& folder, const TreatmentPlan& plan,
                                          const Path& labFolder, Progress& progress) {
    std::vector<Material> all;
    const auto add = [&](const Material& material) {
        const auto known = std::ranges::find(all, lowerCase(material.name),
                                             [](const Material& each) { return lowerCase(each.name); });
        if (known == all.end())
            all.push_back(material);
        else if (!known->price)
            known->price = material.price;
    };
    for (const std::string& name : sessionsInProject(folder))
        try {
            if (readSession(folder / name).job != &roomJob())
                std::ranges::for_each(materialsOf(loadAndCheck(folder / name, progress), progress), add);
        } catch (const InputError& error) {
            notify(
                warning(codes::unusedText, "The session \"{}\" gives no material. {}", name, error.what()));
        }
    std::ranges::for_each(readLibrary(labFolder), add);
    std::ranges::for_each(plan, add, &Covering::material);
    return all;
}

} // namespace ambilab::lab
