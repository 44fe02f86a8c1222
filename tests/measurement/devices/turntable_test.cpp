#include "dsp/core/progress.hpp"
#include "measurement/devices/serial_port.hpp"
#include "measurement/devices/turntable.hpp"
#include "support/simulated_tables.hpp"
#include "support/testing.hpp"

#include <QIODevice>
#include <thread>
#include <unistd.h>

namespace ambilab::test::turntable_test {
namespace {

using namespace lab;

class Turning : public testing::TestWithParam<TableKind> {
protected:
    /// The platter starts at 350°, so that the Outline's reading wraps.
    [[nodiscard]] double turned() const { return simulated.platter.angle() - 350; }

    SimulatedTable simulated{GetParam()};
    Progress progress;
};

TEST_P(Turning, GoesToEachAngleAndUnwinds) {
    simulated.settings.forwardIsClockwise = false;
    Turntable table(simulated.settings, progress);
    for (const double angle : {0.0, 2.0, 22.5, 358.0, 0.0}) {
        table.turnTo(Degrees{angle}, progress);
        EXPECT_NEAR(turned(), -angle, 1e-9);
        EXPECT_FALSE(simulated.platter.isMoving());
    }
}

TEST_P(Turning, LostCommandsAndRepliesNeverDoubleAMove) {
    Turntable table(simulated.settings, progress);
    simulated.platter.lostMoves = 1;
    table.turnTo(Degrees{30}, progress);
    EXPECT_NEAR(turned(), 30, 1e-9);

    // The reading before the move comes; its acceptance and the next reading do not.
    std::jthread spoiler([&] {
        while (!simulated.platter.isMoving())
            std::this_thread::yield();
        simulated.platter.lostReplies = 2;
    });
    table.turnTo(Degrees{200}, progress);
    EXPECT_NEAR(turned(), 200, 1e-9);

    simulated.platter.lostReplies = 100;
    EXPECT_THAT(refusal([&] { table.turnTo(Degrees{210}, progress); }), HasSubstr("does not answer"));
    EXPECT_NEAR(turned(), 200, 1e-9);
}

TEST_P(Turning, CancellingStopsTheTableWhichThenGoesOn) {
    Turntable table(simulated.settings, progress);
    simulated.platter.degreesPerSecond = 10;
    std::jthread user([&] {
        while (turned() < 1)
            std::this_thread::yield();
        progress.cancel();
    });
    EXPECT_THROW(table.turnTo(Degrees{300}, progress), Cancelled);
    EXPECT_TRUE(simulated.platter.wasHalted());
    simulated.platter.degreesPerSecond = 400;
    Progress again;
    table.turnTo(Degrees{300}, again);
    EXPECT_NEAR(turned(), 300, 0.3);
}

TEST_P(Turning, ThereIsNoDefaultAddress) {
    EXPECT_THAT(refusal([&] { Turntable{{GetParam()}, progress}; }), HasSubstr("Enter the"));
}

TEST(GrblTable, VersionZeroNineTurnsAndStops) {
    SimulatedTable simulated(TableKind::grbl);
    simulated.isOldGrbl = true;
    Progress progress;
    Turntable table(simulated.settings, progress);
    table.turnTo(Degrees{22.5}, progress);
    EXPECT_NEAR(simulated.platter.angle(), 372.5, 1e-9);
    simulated.platter.degreesPerSecond = 10;
    const std::jthread user([&] {
        while (!simulated.platter.isMoving())
            std::this_thread::yield();
        progress.cancel();
    });
    EXPECT_THROW(table.turnTo(Degrees{300}, progress), Cancelled);
    EXPECT_TRUE(simulated.platter.wasHalted());
}

#ifdef __linux__
TEST(GrblTable, APortThatNeedsAGroupSaysWhich) {
    constexpr uid_t nobody = 65534;
    const bool isRoot = getuid() == 0;
    ASSERT_TRUE(!isRoot || setresuid(nobody, nobody, 0) == 0);
    // Like a port, this file is there and only root's to write.
    const std::string message = refusal([] { openSerialPort("/etc/passwd", 9600); });
    ASSERT_TRUE(!isRoot || setresuid(0, 0, 0) == 0);
    EXPECT_THAT(message, HasSubstr(hasSerialPorts() ? "sudo adduser $USER root" : "without Qt SerialPort"));
}
#endif

TEST(OutlineTable, EveryConnectionComesFromOnePortAndASlowReplyIsAwaited) {
    SimulatedTable simulated(TableKind::outline);
    simulated.settings.localPort = 0;
    Progress progress;
    for (const int delay : {0, 2000}) {
        simulated.replyDelayMilliseconds = delay;
        const Turntable table(simulated.settings, progress);
    }
    EXPECT_THAT(simulated.askingPorts(), ElementsAre(usualLocalPort, usualLocalPort));
}

INSTANTIATE_TEST_SUITE_P(Turntable, Turning, testing::Values(TableKind::outline, TableKind::grbl),
                         [](const auto& test) { return spellingOf(test.param); });

} // namespace
} // namespace ambilab::test::turntable_test
