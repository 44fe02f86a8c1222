#include "dsp/core/statistics.hpp"
#include "measurement/calibration/job.hpp"
#include "measurement/calibration/procedure.hpp"
#include "measurement/calibration/settings.hpp"
#include "measurement/catalogue/sessions.hpp"
#include "measurement/files/audio_file.hpp"
#include "measurement/files/text_file.hpp"
#include "measurement/filters/filter_set.hpp"
#include "measurement/session/session_folder.hpp"
#include "measurement/virtual_equipment/equipment.hpp"
#include "support/jack_chamber.hpp"
#include "support/judge.hpp"
#include "support/programs.hpp"
#include "support/simulated_tables.hpp"
#include "support/whole_session.hpp"
#include "ui/plot/chart_view.hpp"
#include "ui/shell/main_window.hpp"
#include "ui/window_fixture.hpp"

#include <QImage>

namespace ambilab::test::calibration_wizard_test {
namespace {

class CalibrationWizard : public Window {
protected:
    void setUpWithTypedGains() {
        click("Continue");
        type("Duration", "0.5");
        click("Continue");
        click("Type them in");
        const std::vector<double> gains = lab::virtualPreampGains(4, 1);
        for (std::size_t c = 0; c < 4; ++c)
            type(QString::fromStdString("Gain of " + lab::Session().inputName(c)),
                 QString::number(amplitudeLevel(gains[c]).value, 'f', 2));
        click("Continue");
    }

    void expectRightFilters(const Path& filters, std::size_t taps = 8192) {
        const lab::Session session = lab::readSession(folder);
        const lab::FilterSet set = lab::readFilterSet(filters);
        EXPECT_EQ(set.matrix.taps(), taps);
        EXPECT_TRUE(set.origin.simulated);
        const lab::VirtualMicrophone microphone(session.microphone, session.lab.microphoneSeed,
                                                dsp::typicalBody(session.microphone));
        const Truth truth{testDirections(), microphone.response(testDirections(), {}, {session.rate, 8192})};
        const dsp::SpectrumMatrix got = spectraOfPieces(set.matrix.packed(), 4, 8192) * truth.responses;
        EXPECT_LT(distanceFromLimit(got, truth, {Hertz{200}, Hertz{8000}}).value, 1);
        EXPECT_LT(levelSpan(got.spectrum(0, 0), got.grid(), {Hertz{250}, Hertz{4000}}).value, 1);
    }

    void saveFilters(const Path& place) {
        waitForResult();
        answerDialog(place.string());
        click("Save the filter set…");
        waitForText("Saved 4 × 4 filters");
    }

    Path folder = scratch / "Microphone 17";
};

TEST_F(CalibrationWizard, AWholeSessionIsResumedAndGivesRightFilters) {

    beginInVirtualLab("Calibrate a microphone", folder);
    type("Serial number", "17");
    type("Operator", "Lab 2");
    look("set-up");
    type("Serial number", "<i>17</i>");
    click("Continue");
    EXPECT_EQ(window->windowTitle(), "Microphone 17 – ambilab");
    type("Duration", "1");
    click("Check the level");
    waitForText("The level is good");
    look("sweep");
    click("Continue");
    waitForText("Switch phantom power off");
    look("gains");
    click("Continue");
    look("preamp");
    for (const char* step : {"input 1 (FLU)", "input 2 (FRD)", "input 3 (BLD)", "input 4 (BRU)"})
        measureStep(step);
    waitForText("Leave all gains alone");
    look("capsule");
    measureStep("Capsule FLU");

    restart();
    clickEntry("Microphone 17");
    for (const char* step : {"Capsule BRU", "Capsule FRD", "Capsule BLD", "From the front", "From the left",
                             "From the back", "From the right"})
        measureStep(step);
    click("Measure");
    waitForButton("Next step");
    look("take");
    click("Next step");
    waitForText("From below (optional)");
    click("Skip");
    for (const char* step : {"Repeat: input 1", "Repeat: input 2", "Repeat: input 3", "Repeat: input 4"})
        measureStep(step);
    waitForResult();
    for (const QString tab : {"Summary", "Errors", "Polar patterns", "Response", "Phase", "Impulse",
                              "Capsules", "Filters", "Time window", "Aim", "Explore"}) {
        showTab(tab);
        ASSERT_FALSE(charts().empty());
        for (const ui::ChartView* view : charts())
            EXPECT_TRUE(view->chart().simulated && !view->chart().series.empty()) << view->chart().title;
        look("results-" + tab.toLower().replace(' ', '-'));
    }
    saveFilters(scratch / "first");
    expectRightFilters(scratch / "first");

    restart();
    clickEntry("Microphone 17");
    saveFilters(scratch / "again");
    EXPECT_EQ(lab::readBytes(scratch / "again/filters.wav"), lab::readBytes(scratch / "first/filters.wav"));
    EXPECT_EQ(lab::readFilterSet(scratch / "again").origin.serial, "<i>17</i>");

    answerDialog("18");
    click("Next microphone…");
    waitForText("Aim capsule FLU");
    EXPECT_TRUE(window->windowTitle().contains("calibration 18"));
}

TEST_F(CalibrationWizard, SwappedInputsAreCaughtAndRepaired) {
    beginInVirtualLab("Calibrate a microphone", folder);
    type("Input of capsule FRD", "3");
    waitForText("Input 3 is chosen twice");
    type("Input of capsule BLD", "2");
    click("Continue");
    type("Duration", "0.5");
    click("Continue");
    click("Measure them again at the end");
    click("Continue");
    for (const char* step :
         {"input 1 (FLU)", "input 3 (FRD)", "input 2 (BLD)", "input 4 (BRU)", "Capsule FLU", "Capsule BRU"})
        measureStep(step);
    click("Measure");
    waitForText("two cables may be swapped");
    click("Continue anyway");
    click("Measure");
    waitForText("look swapped");
    look("swapped");
    click("Repair");
    waitForText("The session is repaired:");
    waitForText("Good take");
    click("Next step");
    for (const char* step :
         {"From the front", "From the left", "From the back", "From the right", "From above", "From below"})
        measureStep(step);
    // The inputs stay exchanged, as if the fault were inside the microphone.
    for (const char* step : {"Wiring check: FRD", "Wiring check: BLD"})
        measureStep(step);
    saveFilters(scratch / "filters");
    waitForText("Pattern error with the wiring corrected");
    showTab("Findings");
    EXPECT_TRUE(shows("FRD was on input 2"));
    expectRightFilters(scratch / "filters");
}

TEST_F(CalibrationWizard, TheConesNeedTwoTiltsAndGiveFiltersForRecording) {
    beginInVirtualLab("Calibrate a microphone", folder);
    waitForText("10 poses at 5 tilts");
    pick("Poses", "Cones");
    waitForText("10 poses at 2 tilts");
    pick("Purpose", "Recording");
    click("Two-way loudspeaker");
    look("cones-set-up");
    setUpWithTypedGains();
    waitForText("Tilt the microphone's tip 15° towards the loudspeaker");
    for (const int turn : {0, 72, 144, 216, 288})
        measureStep(QString("Tilt 15°, turn %1°").arg(turn));
    waitForText("Tilt the microphone's tip 40° away");
    look("cones-take");
    for (const int turn : {288, 216, 144, 72})
        measureStep(QString("Tilt -40°, turn %1°").arg(turn));
    clickEntry("Results");
    waitForResult();
    EXPECT_TRUE(shows("INCOMPLETE"));
    look("results-incomplete");
    click("Measure it");
    measureStep("Leave the tilt as it is");

    waitForResult();
    for (const char* text : {"PASS", "Direction error, whole sphere", "Bass extrapolated\nbelow"})
        EXPECT_TRUE(shows(text)) << text;
    EXPECT_FALSE(charts().front()->chart().series[1].spread.empty());
    look("cones-results");
    click("Show the findings");
    EXPECT_TRUE(shows("separate woofer"));
    saveFilters(scratch / "filters");
    EXPECT_EQ(lab::readFilterSet(scratch / "filters").settings.passBand.low, Hertz{20});
    click("Settings");
    pick("Purpose", "Measurement");
    saveFilters(scratch / "short");
    expectRightFilters(scratch / "short", 512);
}

TEST_F(CalibrationWizard, EscapeStopsTheCountdownAndTheSweep) {
    click("Calibrate a microphone");
    typePath("Folder", folder);
    click("Continue");
    type("Duration", "30");
    click("Continue");
    click("Continue");
    pick("Countdown", "Wait 60 s");
    press(Qt::Key_Space);
    waitForButton("Starting in 60 … Stop");
    press(Qt::Key_Escape);
    pick("Countdown", "Start at once");
    press(Qt::Key_Space);
    waitForButton("Measuring … Stop");
    press(Qt::Key_Escape);
    waitForText("Nothing was stored");
    EXPECT_THAT(lab::readSession(folder).takes, IsEmpty());
}

TEST_F(CalibrationWizard, SettingsRedrawTheResultAndChartsExport) {
    beginInVirtualLab("Calibrate a microphone", folder);
    pick("Method", "One filter per channel");
    setUpWithTypedGains();
    for (const char* step : {"From the front", "From the left"}) {
        clickEntry(step);
        measureStep(step);
    }
    clickEntry("Results");
    waitForText("needs a take from above or below");
    click("Settings");
    pick("Method", "Measured matrix");
    type("Taps", "1024");
    waitForResult();
    showTab("Filters");
    EXPECT_EQ(charts().front()->chart().series.front().y.size(), 1024U);
    showTab("Time window");
    dragHandle(8);
    waitForResult();
    EXPECT_NEAR(lab::calibrationSettings(lab::readSession(folder)).design.window.value().after.value, 0.008,
                0.0002);
    showTab("Polar patterns");
    type("Frequency", "4000");
    EXPECT_EQ(charts().front()->chart().title, "W at 4000 Hz");
    look("settings");
    click("Settings");
    click("Overlay 250 Hz");
    click("Overlay 8000 Hz");
    EXPECT_EQ(findField("Legend")->accessibleDescription().toStdString(), "250 Hz; 4000 Hz; 8000 Hz; Ideal");
    look("polar-overlay");
    pick("Channel", "X");
    ASSERT_EQ(charts().size(), 1U);
    EXPECT_EQ(charts().front()->chart().title, "X, calibrated");
    look("polar-one");
    pick("Channel", "All");
    click("Overlay 250 Hz");
    click("Overlay 8000 Hz");

    for (const char* file : {"polar.png", "polar.pdf", "polar.csv"})
        ui::exportChart(charts().front()->chart(), scratch / file);
    EXPECT_EQ(QImage(QString::fromStdString(scratch / "polar.png")).size(), QSize(1600, 1000));
    EXPECT_THAT(run("pdftotext", {scratch / "polar.pdf", "-"}).out,
                AllOf(HasSubstr("W at 4000 Hz (simulated)"), HasSubstr("After, measured")));
    EXPECT_THAT(lab::readText(scratch / "polar.csv"), HasSubstr("After, modelled (dB)"));
}

TEST_F(CalibrationWizard, AnInterfaceThatCannotDoItSaysWhyBeforeAnySound) {
    const JackChamber chamber;
    click("Calibrate a microphone");
    typePath("Folder", folder);
    pick("Audio system", JackChamber::hostApi);
    EXPECT_TRUE(shows("None: assumed to be flat"));
    EXPECT_FALSE(shows("SIMULATED"));
    pick("Device", "system");
    waitForText("too few inputs");
    pick("Device", JackChamber::device);
    pick("Sample rate", "96 kHz");
    click("Continue");
    waitForText("refuses the sample rate of 96000 Hz");
    look("refused-rate");
    EXPECT_FALSE(exists(folder));
    EXPECT_EQ(chamber.loudestInput(), 0);
    pick("Sample rate", "48 kHz");
    click("Continue");
    click("Check the level");
    waitForText("The inputs do not follow the sweep");
    EXPECT_NEAR(chamber.loudestInput(), 0.6, 0.01);
    window.reset();
}

TEST_F(CalibrationWizard, TheSessionGoesOnAfterItsAudioServerDies) {
    std::optional<JackChamber> chamber(std::in_place);
    click("Calibrate a microphone");
    typePath("Folder", folder);
    pick("Audio system", JackChamber::hostApi);
    pick("Device", JackChamber::device);
    click("Continue");
    type("Duration", "3");
    click("Continue");
    click("Continue");
    pick("Countdown", "Start at once");
    click("Measure");
    waitUntil("sound", [&] { return chamber->loudestInput() > 0; });
    chamber->endServer();
    waitForText("has stopped delivering sound");
    click("Measure");
    waitForText("is not there");
    EXPECT_THAT(lab::readSession(folder).takes, IsEmpty());

    chamber.reset();
    chamber.emplace();
    chamber->setResponses({{30}});
    click("Measure");
    waitUntil("the take", [&] { return lab::readSession(folder).takes.size() == 1; });
    EXPECT_NEAR(
        dsp::peakOf(lab::readTakeAudio(folder, lab::readSession(folder).takes[0]).recording.channels[0]),
        0.18, 0.001);
    window.reset();
}

TEST_F(CalibrationWizard, AnUnattendedTurnIsInterruptedAndResumed) {
    SimulatedTable table(lab::TableKind::outline);
    beginInVirtualLab("Calibrate a microphone", folder);
    click("Measure all round, by hand or on a turntable");
    click("Continue");
    type("Duration", "0.5");
    click("Continue");
    type("Step", "45");
    pick("Turned", "Outline");
    click("Continue");
    waitForText("Enter the turntable's address");
    type("Address or port", "127.0.0.1");
    for (const char* port : {"Port for commands", "Port for readings"})
        type(port, QString::number(table.settings.commandPort));
    look("turntable");
    click("Continue");
    click("Measure them again at the end");
    click("Continue");
    for (const char* step : {"input 1 (FLU)", "input 2 (FRD)", "input 3 (BLD)", "input 4 (BRU)"})
        measureStep(step);

    const auto takes = [&] { return lab::readSession(folder).takes.size() - 4; };
    click("Start the turn");
    waitUntil("two takes", [&] { return takes() >= 2; });
    click("Pause after this take");
    waitForText("Paused");
    table.platter.degreesPerSecond = 2;
    click("Resume the turn");
    waitUntil("the table to move", [&] { return table.platter.isMoving(); });
    look("turn");
    EXPECT_TRUE(shows("Time left"));
    press(Qt::Key_Escape);
    waitForText("Stopped");
    EXPECT_TRUE(table.platter.wasHalted());
    table.platter.degreesPerSecond = 400;
    click("Resume the turn");
    click("Next step");
    EXPECT_EQ(takes(), 8U);
    EXPECT_NEAR(table.platter.angle(), 350, 0.3);

    clickEntry("From above");
    measureStep("From above");
    clickEntry("Results");
    saveFilters(scratch / "filters");
    expectRightFilters(scratch / "filters");
}

TEST_F(CalibrationWizard, TurningByHandTakesOneKeyPerAngleAndLeadsToWhatIsRequired) {
    beginInVirtualLab("Calibrate a microphone", folder);
    click("Measure all round, by hand or on a turntable");
    click("Continue");
    type("Duration", "0.5");
    click("Continue");
    type("Step", "60");
    click("Continue");
    click("Type them in");
    click("Continue");
    for (int angle = 0; angle < 360; angle += 60) {
        waitForText(angle == 0 ? "This is 0°" : QString("to %1°").arg(angle));
        waitForButton("Measure");
        press(Qt::Key_Space);
    }
    waitForText("From above");
    EXPECT_EQ(lab::readSession(folder).takes.size(), 6U);

    restart();
    clickEntry("Microphone 17");
    measureStep("From above");
    waitForResult();
    EXPECT_TRUE(shows("Direction error, whole sphere"));
}

TEST_F(CalibrationWizard, MethodsAreComparedAndResultsLeaveTheLab) {
    lab::Session session = lab::newCalibration();
    session.sweep.duration = Seconds{0.5};
    measureWhole(folder, session);
    window->openSession(folder);
    waitForResult();
    showTab("Explore");
    for (const QString plot : {"Polar", "Balloon", "Level map", "Phase error", "Virtual", "White noise"}) {
        pick("Plot", plot);
        look("explore-" + plot.toLower().replace(' ', '-'));
    }
    showTab("Comparison");
    waitForText("aliasing frequency");
    look("comparison");
    clickCell("Theory: radial filters");
    click("Plot");
    look("comparison-plot");
    click("Use this method");
    waitForResult();
    EXPECT_EQ(lab::calibrationSettings(lab::readSession(folder)).design.method, lab::Method::radial);

    pickFromMenu("More exports", "Filters for another tool…");
    pick("Program", "TetraProc");
    pick("Sample rate", "44.1 kHz");
    click("Write the files");
    waitForText("The files are in");
    look("export");
    EXPECT_EQ(lab::readAudio(scratch / "Microphone 17 tetraproc/tetraproc.wav").frames(), 4U * 4096);
    click("Back");
    click("Report…");
    type("The lab's name", "North Lab");
    click("Write the report");
    waitForText("It says: FAIL");
    look("report");
    EXPECT_THAT(run("pdftotext", {scratch / "Microphone 17.pdf", "-"}).out,
                AllOf(HasSubstr("North Lab"), HasSubstr("SIMULATED")));
}

} // namespace

} // namespace ambilab::test::calibration_wizard_test
