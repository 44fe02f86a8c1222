#include "measurement/calibration/job.hpp"
#include "measurement/calibration/settings.hpp"
#include "measurement/catalogue/jobs.hpp"
#include "measurement/procedure/runner.hpp"
#include "measurement/virtual_lab/virtual_lab.hpp"
#include "support/testing.hpp"

#include <fstream>

namespace ambilab::test::runner_test {
namespace {

using namespace lab;

class Running : public testing::Test {
protected:
    Running() { device.skipWaiting(true); }

    static Session turnOfFour() {
        Session session = newCalibration();
        session.sweep = {.duration = Seconds{0.4}, .tail = Seconds{0.1}};
        session.repeats = 2;
        calibrationSettings(session).virtualRig.body = false;
        calibrationSettings(session).turn = PolarTurn{.step = Degrees{90}, .table = {TableKind::simulated}};
        return session;
    }

    [[nodiscard]] Step turn() const { return *std::ranges::find(steps, StepKind::turn, &Step::kind); }

    Scratch scratch;
    Runner runner{SessionFolder::create(scratch / "session", turnOfFour())};
    VirtualLab device{runner.session(), sceneFor(runner.session())};
    std::vector<Step> steps = stepsOf(runner.session());
    Progress progress;
};

TEST_F(Running, ATurnRepeatsADisturbedTake) {
    runner.measure(device, turn(), progress, {.afterTake = [&](const Take& take, const Findings&) {
                       if (take.number == 1)
                           device.inject(LabFault::doorSlam);
                   }});
    EXPECT_EQ(runner.session().takes.size(), 5U);
    EXPECT_EQ(runner.session().currentTakes().size(), 4U);
    EXPECT_TRUE(runner.session().takes[1].replaced);
}

TEST_F(Running, ATurnKeepsATakeThatTheDiskRefusesAndGoesOnAfterIt) {
    std::ofstream(scratch / "session/takes") << "in the way";
    EXPECT_THROW(runner.measure(device, turn(), progress), InputError);
    ASSERT_TRUE(runner.hasUnstoredTake());
    std::filesystem::remove(scratch / "session/takes");
    runner.storeTakeAgain();
    EXPECT_TRUE(runner.hasTurntable());
    runner.measure(device, turn(), progress);
    EXPECT_EQ(runner.session().takes.size(), 4U);
}

TEST(Guiding, LeadsBackToATakeThatHasTurnedOutFaultyAndOnceMoreBeforeTheRigIsChanged) {
    Session session = newCalibration();
    const std::vector<Step> steps{
        {"a"}, {"b"}, {"c"}, {.id = "unplug", .caution = "Unplug."}, {"results", StepKind::results}};
    session.takes = {{.number = 1, .step = "a"}, {.number = 2, .step = "b"}};
    const Findings findings{{.code = codes::wrongDirection, .severity = Severity::error, .takeNumber = 1}};
    StepGuide guide;
    EXPECT_EQ(guide.next("b", steps, session, {}), 2U);
    EXPECT_EQ(guide.next("b", steps, session, findings), 0U);
    EXPECT_EQ(guide.next("a", steps, session, findings), 2U);
    session.takes.push_back({.number = 3, .step = "c"});
    EXPECT_EQ(guide.next("c", steps, session, findings), 0U);
    EXPECT_EQ(guide.next("a", steps, session, findings), 3U);
}

} // namespace
} // namespace ambilab::test::runner_test
