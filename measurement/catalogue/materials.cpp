#include "measurement/catalogue/materials.hpp"

#include "measurement/absorption/as_material.hpp"
#include "measurement/absorption/evaluate.hpp"
#include "measurement/absorption/job.hpp"
#include "measurement/core/finding_groups.hpp"
#include "measurement/reverberation_room/evaluate.hpp"
#include "measurement/reverberation_room/job.hpp"
#include "measurement/tube/evaluate.hpp"
#include "measurement/tube/job.hpp"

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
        materials.push_back(asMaterial(evaluateReverberationRoom(session), session));
    } else {
        throw InputError("This session measures no material's absorption coefficient.");
    }
    return materials;
}

} // namespace ambilab::lab
