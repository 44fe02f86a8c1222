#include "dsp/core/statistics.hpp"
#include "measurement/catalogue/sessions.hpp"
#include "measurement/files/text_file.hpp"
#include "support/sound_cards.hpp"
#include "ui/plot/chart_view.hpp"
#include "ui/shell/main_window.hpp"
#include "ui/window_fixture.hpp"

#include <QAction>
#include <QListWidget>
#include <QPushButton>
#include <QTest>
#include <csignal>

namespace ambilab::test::rig_pages_test {
namespace {

class RigPages : public Window {
protected:
    void setUpOnJack() {
        click("Calibrate a microphone");
        typePath("Folder", folder);
        click("Use it");
        pick("Device", JackChamber::device);
        click("Continue");
        type("Duration", "1");
        click("Continue");
        clickEntry("Gain of input 1");
        pick("Countdown", "Start at once");
    }

    QString stateOfStep(const QString& title) const {
        const auto* steps = window->findChild<QListWidget*>();
        return steps->findItems(title, Qt::MatchStartsWith)
            .at(0)
            ->data(Qt::AccessibleDescriptionRole)
            .toString();
    }

    /// A take is repeated only if the driver has reported that the machine was late.
    void measureUntilGood() {
        for (int attempt = 0; attempt < 10; ++attempt) {
            waitUntil("a button that measures",
                      [this] { return offers("Measure") || offers("Measure again"); });
            press(Qt::Key_Space);
            waitForButton("Measuring … Stop");
            waitUntil("a verdict", [this] { return offers("Next step") || offers("Continue anyway"); });
            if (offers("Next step"))
                return waitForText("Good take");
            ASSERT_TRUE(shows("The audio driver reported"));
        }
        FAIL() << "No take was good.";
    }

    bool offers(const QString& text) const {
        return std::ranges::any_of(window->findChildren<QPushButton*>(), [&](const QPushButton* each) {
            return each->isVisible() && each->isEnabled() && each->text() == text;
        });
    }

    Path folder = scratch / "session";
};

TEST_F(RigPages, TheToolPlaysFindsInputsTestsTheLoopbackAndAims) {
    const AlsaDevices none("");
    click("Check the rig");
    waitForText("No audio interface was found, so the virtual lab is chosen");
    click("Play the signal");
    waitUntil("a spectrum", [this] { return charts().at(0)->chart().series.size() == 4; });
    look("rig-spectrum");
    pick("Sound", "Tone");
    waitUntil("the tone", [this] { return charts().at(0)->chart().series[0].y[10] < -85; });
    press(Qt::Key_Escape);
    waitForButton("Play the signal");

    showTab("Find the inputs", "Checks");
    click("Listen for taps");
    waitUntil("the tap", [this] {
        click("Tap BLD");
        // A tap counts only after half a second of quiet.
        return QTest::qWaitFor([this] { return shows("Input 3 (BLD)"); }, 500);
    });
    look("rig-taps");

    showTab("Aim", "Checks");
    click("Play quiet noise");
    waitForText("On target");
    look("rig-aim");
    showTab("Loopback", "Checks");
    click("Test the interface");
    waitForText("The loopback through input 1 has passed");
    look("rig-loopback");
}

TEST_F(RigPages, AFailedLevelCheckEarnsNoTickAndAPoseCanBeAimed) {
    beginInVirtualLab("Calibrate a microphone", folder);
    click("Continue");
    type("Duration", "1");
    type("Amplitude", "1");
    click("Check the level");
    waitForText("Too loud");
    look("rig-level");
    click("Continue");
    EXPECT_EQ(stateOfStep("Check the rig"), "has an error");
    clickEntry("Check the rig");
    type("Amplitude", "0.5");
    click("Check the level");
    waitForText("The level is good");
    click("Continue");
    EXPECT_EQ(stateOfStep("Check the rig"), "done");

    clickEntry("From the left");
    pick("Fault", "Wrong aim");
    click("Help me aim");
    waitForText("Turn it 1");
    look("take-aim");
    press(Qt::Key_Escape);
    pick("Fault", "No fault");
    click("Help me aim");
    waitForText("On target");
    press(Qt::Key_Space);
    waitForText("Good take");
}

TEST_F(RigPages, TheCardIsOfferedFirstAndASoundServerNeedsConsent) {
    const JackChamber jack(JackChamber::device, JackChamber::MonitorPorts::with);
    const PulseServer pulse;
    const AlsaDevices alsa(pulse.device() + fixedCards());
    click("Calibrate a microphone");
    typePath("Folder", folder);
    pick("Audio system", "ALSA");
    waitForText("\"card\" has too few inputs");
    pick("Device", "pulse");
    waitForText("is a sound server or a converter");
    look("set-up-mixing");
    click("Continue");
    waitForText("agree to measure through this device");
    EXPECT_FALSE(exists(folder));
    click("Measure through it anyway");
    pick("Buffer", "200 ms");
    click("Continue");
    type("Duration", "1");
    click("Continue");
    clickEntry("Gain of input 1");
    pick("Countdown", "Start at once");
    click("Measure");
    waitForButton("Exclude");
    clickEntry("Results");
    showTab("Findings");
    waitForText("went through a sound server");
    window.reset();
    EXPECT_EQ(lab::openSession(folder).session().rig.buffer, Seconds{0.2});
}

TEST_F(RigPages, TheSessionGoesOnAfterItsHelperHangsAndAfterItDies) {
    JackChamber chamber;
    setUpOnJack();
    click("Measure");
    waitForText("No sweep arrived");
    EXPECT_FALSE(offers("Accept"));
    chamber.setResponses({{30}});

    click("Measure again");
    waitForButton("Measuring … Stop");
    ASSERT_EQ(signalHelpers(SIGSTOP), 1U);
    // The window still obeys, before it has even noticed.
    press(Qt::Key_F1);
    EXPECT_FALSE(shows("has stopped delivering"));
    waitForText("has stopped delivering sound");
    measureUntilGood();

    ASSERT_EQ(signalHelpers(SIGKILL), 1U);
    waitForText("has stopped delivering sound, and ambilab's audio process has ended");
    click("Next step");
    chamber.setResponses({{}, {30}});
    const std::size_t before = chamber.heard().size();
    click("Measure");
    waitUntil("the sweep",
              [&] { return dsp::peakOf(std::span<const double>(chamber.heard()).subspan(before)) > 0; });
    EXPECT_FALSE(shows("has stopped delivering"));
    ASSERT_EQ(signalHelpers(SIGKILL), 1U);
    waitForText("has stopped delivering sound, and ambilab's audio process has ended");
    measureUntilGood();

    answerDialog((scratch / "support.txt").string());
    for (QAction* action : window->findChildren<QAction*>())
        if (action->text() == "&Save a support file…")
            action->trigger();
    waitForText("holds no recordings");
    EXPECT_THAT(lab::readText(scratch / "support.txt"),
                AllOf(HasSubstr("(preamp-2): peak"), HasSubstr("ended by signal")));
    window.reset();
}

TEST_F(RigPages, AStuckDriverStopsNothingElse) {
    std::unique_ptr<AlsaDevices> alsa = AlsaDevices::stuck();
    beginInVirtualLab("Calibrate a microphone", folder);
    waitUntil("the helper", [] { return signalHelpers(0) == 1; });
    type("Serial number", "A1");
    EXPECT_TRUE(shows("Looking for audio interfaces"));
    click("Stop the scan");
    waitForText("The search for devices was stopped");
    waitUntil("the helper's end", [] { return signalHelpers(0) == 0; });
    click("Rescan");
    click("Continue");
    click("Check the level");
    waitForText("The level is good");
}

TEST_F(RigPages, ListeningObeysEscapeAndOutlivesItsServer) {
    const AlsaDevices none("");
    for (int server = 0; server < 2; ++server) {
        JackChamber chamber;
        click(server == 0 ? "Listen" : "Try again");
        click("Play (F5)");
        EXPECT_THAT(chamber.ports(), testing::Contains("ambilab:out_1"));
        waitForText("0:01 / ");
        press(Qt::Key_Escape);
        click("Play (F5)");
        chamber.endServer();
        // JACK's library may crash the helper, and then the sentence goes on differently.
        waitForText("\" has stopped ");
    }
}

} // namespace
} // namespace ambilab::test::rig_pages_test
