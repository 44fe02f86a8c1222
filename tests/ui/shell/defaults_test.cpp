#include "measurement/absorption/settings.hpp"
#include "measurement/catalogue/sessions.hpp"
#include "ui/window_fixture.hpp"

namespace ambilab::test::defaults_test {

namespace {

class Defaults : public Window {
protected:
    /// What a session that is begun now starts with.
    lab::Session next(const QString& job) {
        press(Qt::Key_W, Qt::ControlModifier);
        const Path folder = scratch / std::to_string(++sessions);
        click(job);
        typePath("Folder", folder);
        click("Continue");
        return lab::readSession(folder);
    }

    int sessions = 0;
};

TEST_F(Defaults, AMistypedValueEndsWithItsSessionAndChoicesStay) {
    beginInVirtualLab("Calibrate a microphone", scratch / "slip");
    type("Operator", "Lab 2");
    type("Input of capsule FLU", "7");
    type("Distance", "20");
    type("Radius", "147");
    click("Continue");
    type("Duration", "50");
    click("Continue");

    const lab::Session session = next("Calibrate a microphone");
    EXPECT_EQ(session.operatorName, "Lab 2");
    EXPECT_EQ(session.rig.capsuleInputs.front(), 6U);
    EXPECT_EQ(session.distance, Metres{2});
    EXPECT_NEAR(session.microphone.radius().value, dsp::tetrahedron().radius().value, 1e-6);
    EXPECT_EQ(session.sweep.duration, dsp::SweepSettings{}.duration);
}

TEST_F(Defaults, ValuesThatWereVouchedForOutliveALaterSlip) {
    beginInVirtualLab("Measure absorption", scratch / "good");
    click("Continue");
    type("Source height", "0.6");
    click("Continue");
    pickFromMenuBar("&File", "Start &new sessions with this one's values");
    waitForText("New sessions of this job");

    EXPECT_EQ(lab::absorptionSettings(next("Measure absorption")).geometry.sourceHeight, Metres{0.6});
    type("Source height", "1.6");
    click("Continue");
    click("Continue");
    EXPECT_EQ(lab::absorptionSettings(next("Measure absorption")).geometry.sourceHeight, Metres{0.6});
}

} // namespace

} // namespace ambilab::test::defaults_test
