#include "measurement/calibration/design/calibrate.hpp"
#include "measurement/calibration/design/summary.hpp"
#include "measurement/calibration/production/next_unit.hpp"
#include "measurement/calibration/take_kinds.hpp"
#include "measurement/catalogue/sessions.hpp"
#include "measurement/files/audio_file.hpp"
#include "support/judge.hpp"
#include "support/places.hpp"
#include "support/production_line.hpp"
#include "support/testing.hpp"

namespace ambilab::test::short_sweeps_test {
using namespace lab;
namespace {

TEST(FurtherUnit, InAQuietRoomHasUnderHalfAMinuteOfSweepsAndTheSameUncertainty) {
    const Scratch scratch;
    Progress progress;
    measureFirstUnit(scratch / "first", {.terms = {.name = "Usual", .design = defaultDesignAt(Hertz{48000})}},
                     "1");
    const CheckedSession first = loadAndCheck(scratch / "first", progress);
    // The same serial number is the same microphone.
    createNextCalibration(first, "1", scratch / "second");
    measureOpenSteps(scratch / "second");
    const CheckedSession second = loadAndCheck(scratch / "second", progress);

    Seconds recorded;
    for (const Take* take : second.session.currentTakes(directionTake))
        recorded = recorded + readAudio(second.folder / take->files.front().path).duration();
    EXPECT_EQ(first.session.sweep.duration, Seconds{5});
    EXPECT_EQ(second.session.currentTakes(directionTake).size(), 10U);
    EXPECT_LT(reported("seconds recorded for a further unit", recorded.value), 30);

    const Calibration slow = calibrate(first.session, first.analyses, first.findings, progress);
    const Calibration quick = calibrate(second.session, second.analyses, second.findings, progress);
    EXPECT_LE(quick.trusted.low, slow.trusted.low * 1.01);
    EXPECT_NEAR(reported("uncertainty of the direction error with short sweeps, over that with long ones",
                         summarise(quick).sphere->directionError.uncertainty /
                             summarise(slow).sphere->directionError.uncertainty),
                1, 0.05);
}

} // namespace
} // namespace ambilab::test::short_sweeps_test
