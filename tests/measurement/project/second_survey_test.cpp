#include "measurement/catalogue/examples.hpp"
#include "measurement/catalogue/sessions.hpp"
#include "measurement/filters/filter_set.hpp"
#include "measurement/filters/session_filters.hpp"
#include "measurement/project/job.hpp"
#include "measurement/project/project.hpp"
#include "measurement/room/job.hpp"
#include "support/places.hpp"
#include "support/programs.hpp"
#include "support/testing.hpp"

namespace ambilab::test::second_survey_test {
namespace {

TEST(SecondSurvey, HasThePositionsAndTheFilterSetOfTheFirst) {
    const Scratch scratch;
    Progress progress;
    const Path folder = lab::exampleOf(lab::projectJob(), scratch / "", progress);
    succeed({"design", "--purpose", "measurement", "-o", scratch / "filters"});
    {
        lab::SessionFolder first = lab::openSession(folder / "Before");
        first.save(lab::withFiltersStored(first, scratch / "filters"));
    }
    lab::Session project = lab::readSession(folder);
    lab::projectSettings(project).after.clear();

    const Path place = folder / lab::startSurvey(project, folder, lab::roomJob().fresh(), progress);
    const lab::Session second = lab::readSession(place);
    EXPECT_EQ(lab::roomSettings(second).receivers.size(), 3U);
    ASSERT_NE(second.filters, "");
    EXPECT_EQ(lab::readFilterSet(place / second.filters).matrix.packed().channels,
              lab::readFilterSet(scratch / "filters").matrix.packed().channels);
}

} // namespace
} // namespace ambilab::test::second_survey_test
