#include "measurement/files/audio_file.hpp"
#include "measurement/files/text_file.hpp"
#include "support/synthetic_rig.hpp"
#include "ui/window_fixture.hpp"

namespace ambilab::test::notice_board_test {
namespace {

using NoticesInTheWindow = Window;

TEST_F(NoticesInTheWindow, AColumnThatIsNotUsedIsNamedUntilItIsNoted) {
    SyntheticRig rig(1);
    rig.addUsualTakes();
    rig.writeTo(scratch / "takes");
    std::string list = lab::readText(scratch / "takes/takes.csv");
    list.insert(list.find_first_of("\r\n"), ",heigth");
    lab::writeText(scratch / "takes/takes.csv", list + "\n");
    click("Import takes");
    typePath("Take list", scratch / "takes/takes.csv");
    typePath("Sweep", scratch / "absent.wav");
    typePath("New session", scratch / "session");
    click("Import");
    waitForText("absent.wav: There is no such file");
    typePath("Sweep", scratch / "takes/sweep.wav");
    type("Reference channel", "5");
    click("Import");
    waitForResult();
    // The import has opened another page by now, and the notice must have outlived that.
    EXPECT_TRUE(shows("heigth"));
    look("notice");
    click("Dismiss");
    EXPECT_FALSE(shows("heigth"));
}

TEST_F(NoticesInTheWindow, DeconvolvingTellsOfARecordingThatBeganLate) {
    click("Write a sweep");
    type("Duration", "2");
    typePath("Write to", scratch / "sweep.wav");
    click("Write");
    waitForText("Wrote");
    dsp::Signal recording = lab::readAudio(scratch / "sweep.wav");
    recording.channels[0].erase(recording.channels[0].begin(), recording.channels[0].begin() + 4800);
    lab::writeAudio(scratch / "late.wav", recording);
    click("Back to the start");
    click("Deconvolve a recording");
    typePath("Recording", scratch / "late.wav");
    typePath("Sweep", scratch / "sweep.wav");
    typePath("Write to", scratch / "response.wav");
    click("Deconvolve");
    waitForText("response.wav");
    EXPECT_TRUE(shows("after the sweep"));
    look("late-start");
}

} // namespace
} // namespace ambilab::test::notice_board_test
