#include "measurement/catalogue/jobs.hpp"

#include "measurement/absorption/job.hpp"
#include "measurement/calibration/job.hpp"
#include "measurement/core/text.hpp"
#include "measurement/loudspeakers/job.hpp"
#include "measurement/project/job.hpp"
#include "measurement/reverberation_room/job.hpp"
#include "measurement/room/job.hpp"
#include "measurement/tube/job.hpp"
#include "measurement/virtual_lab/absorption_scene.hpp"
#include "measurement/virtual_lab/calibration_scene.hpp"
#include "measurement/virtual_lab/loudspeaker_scene.hpp"
#include "measurement/virtual_lab/room_scene.hpp"
#include "measurement/virtual_lab/tube_scene.hpp"

#include <array>

namespace ambilab::lab {

namespace {

struct ListedJob {
    const Job* job;
    const Scene* scene;
};

auto listOfEntries() {
    return std::to_array<ListedJob>({
        {&calibrationJob(), &calibrationScene()},
        {&absorptionJob(), &absorptionScene()},
        {&tubeJob(), &tubeScene()},
        {&roomJob(), &roomScene()},
        {&reverberationRoomJob(), &roomScene()},
        {&projectJob(), &roomScene()},
        {&loudspeakerJob(), &loudspeakerScene()},
    });
}

} // namespace

const std::vector<const Job*>& allJobs() {
    static const std::vector<const Job*> jobs = [] {
        std::vector<const Job*> all;
        for (const ListedJob& listed : listOfEntries())
            all.push_back(listed.job);
        return all;
    }();
    return jobs;
}

const Scene& sceneFor(const Session& session) {
    for (const ListedJob& listed : listOfEntries())
        if (listed.job == session.job)
            return *listed.scene;
    throw std::logic_error("a job is not in the catalogue");
}

const Job& jobSpelled(const std::string& spelling) {
    std::vector<std::string> known;
    for (const Job* job : allJobs()) {
        if (job->spelling() == spelling)
            return *job;
        known.emplace_back(job->spelling());
    }
    throw InputError("\"{}\" is not a job; use {}.", spelling, listed(known, tr("or")));
}

} // namespace ambilab::lab
